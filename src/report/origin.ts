/* Turns a timer's stack into the origin of a report: it starts in the app's code. */
import type { ReportPort } from './port.js';
import { isPagesFrame, readFrame } from './call-site.js';

const MAX_FRAMES = 10;
const PROBE_DELAY = 1e9;

/** Such a URL is the script's own text. */
const DATA_URL = /\bdata:.*?(?=:\d+:\d+\)*$)/;
/** A helper of this name sets timers for its callers, which are the places worth telling apart. */
const SLEEP_HELPER = /(^|[./*])(sleep|delay|wait|pause)$/i;

type SetTimer = (callback: () => void, delay: number) => unknown;

/**
 * Sentry and zone.js wrap the globals, so every timer's stack starts in their code. Of two timers
 * that we set from two lines, the stacks are the same up to the wrapper's outermost frame.
 */
function findWrapperFrame(port: ReportPort, set: SetTimer): string | undefined {
  const first = set(() => {}, PROBE_DELAY);
  const second = set(() => {}, PROBE_DELAY);
  const timers = port.timers();
  const [one = [], other = []] = [first, second].map((handle) => {
    const origin = timers.find((timer) => timer.handle === Number(handle))?.origin;
    clearTimeout(handle as number);
    return origin?.split('\n').map((line) => readFrame(line)?.location);
  });
  return one[one.findIndex((location, index) => location !== other[index]) - 1];
}

/** The locations at which the app's calls enter wrappers of the global functions. */
export function findWrapperFrames(port: ReportPort): string[] {
  const frames = [setTimeout, setInterval].map((set) => findWrapperFrame(port, set));
  return frames.filter((frame) => frame !== undefined);
}

export function originOf(stack: string, wrapperFrames: readonly string[]): string {
  let frames = stack.split('\n').map((line) => ({ line, site: readFrame(line) }));
  const isWrapper = frames.map(({ site }) => wrapperFrames.includes(site?.location ?? ''));
  // A wrapper's frames may come again below the callback that it has wrapped.
  frames = frames.slice(isWrapper.indexOf(true) + 1).filter(({ site }) => isPagesFrame(site));
  // The executor of its promise comes before the helper itself.
  const isHelper = frames.slice(0, 2).map(({ site }) => SLEEP_HELPER.test(site!.caller ?? ''));
  const helperDepth = isHelper.lastIndexOf(true) + 1;
  if (helperDepth < frames.length) frames = frames.slice(helperDepth);
  return frames
    .slice(0, MAX_FRAMES)
    .map(({ line }) => line.replace(DATA_URL, 'data:'))
    .join('\n');
}
