import type { TimerKind } from '../host/timer-names.js';
import { FUNCTION_NAMES } from '../host/timer-names.js';
import { getRuntime } from '../install/installation.js';
import { hooksOf } from '../timers/hooks.js';
import type { PendingTimer } from '../timers/pending.js';
import type { Timer } from '../timers/timer.js';
import { isBorrowed } from './borrow-runtime.js';
import { watchGlobals } from './watched-globals.js';

export interface TimerWatch {
  /** The timers that were set since the start, and are still pending. */
  pending(): PendingTimer[];
  /** Throws if any is pending, with each one and where it was made. */
  expectNone(): void;
  /** Cancels them, and stops watching. A second call does nothing. */
  restore(): void;
}

const FRAMES_SHOWN = 6;

const keyOf = ({ kind, handle }: Pick<PendingTimer, 'kind' | 'handle'>): string =>
  `${kind} ${handle}`;

const isObserver = ({ traits }: Timer): boolean => traits.use === 'frameObserver';

/** An observer has a new timer in each frame, but keeps its traits. */
const identityOf = (timer: Timer): object => (isObserver(timer) ? timer.traits : timer);

const isAppFrame = (frame: string): boolean => frame !== '' && !/frame-timers[\\/]dist/.test(frame);

function describeLeak({ kind, name, label, period, timeLeft, origin = '' }: PendingTimer): string {
  const title = label ?? name;
  const when = period === undefined ? `due in ${Math.round(timeLeft)} ms` : `every ${period} ms`;
  const frames = origin.split('\n').filter(isAppFrame).slice(0, FRAMES_SHOWN);
  const heading = `- ${kind}${title === '' ? '' : ` "${title}"`}, ${when}${origin && ', made'}`;
  // A test runner takes a line that starts with "at" for a part of the error's own stack.
  return [heading, ...frames.map((frame) => `    in ${frame.trim().replace(/^at /, '')}`)].join(
    '\n',
  );
}

/** Finds leaks on real time: it sees each timer that is set through the globals or the page's runtime. */
export function watchTimers(): TimerWatch {
  const runtime = getRuntime();
  const hooks = hooksOf(runtime);
  const { settings } = hooks.core.context;
  const { dev } = settings;
  settings.dev = true;
  const earlier = new Set(hooks.timers().map(identityOf));
  const laterTimers = (): Timer[] => hooks.timers().filter((one) => !earlier.has(identityOf(one)));
  const ofRuntime = (): PendingTimer[] =>
    laterTimers().map((timer) => ({
      ...hooks.describe(timer),
      ...(isObserver(timer) && { name: 'observeFrames' }),
    }));
  let isRestored = false;

  /** Outside a browser, a global function cancels the runtime's timer without the runtime's knowing. */
  function tellRuntime(kind: TimerKind, handle: unknown): void {
    const isRuntimes = ofRuntime().some((timer) => timer.handle === handle);
    if (isRuntimes) runtime[FUNCTION_NAMES[kind][1]](handle as number);
  }
  // In virtual time the runtime has every timer, and a wrapper would hide which calls are Node's own.
  const globals = isBorrowed(runtime) ? undefined : watchGlobals(runtime, tellRuntime);

  function pending(): PendingTimer[] {
    if (isRestored) return [];
    // A global may be a wrapper of the runtime's function, such as that of zone.js.
    const timers = [...ofRuntime(), ...(globals?.pending() ?? [])];
    const byKey = new Map(
      timers.map((timer, index) => [timer.handle > 0 ? keyOf(timer) : index, timer]),
    );
    return [...byKey.values()].sort((a, b) => b.age - a.age);
  }

  return {
    pending,

    expectNone() {
      if (isRestored) {
        throw new Error(
          'watchTimers: expectNone() was called after restore(), which cancels all timers.',
        );
      }
      const leaks = pending();
      if (leaks.length === 0) return;
      const count = leaks.length === 1 ? '1 timer is' : `${leaks.length} timers are`;
      throw new Error([`${count} still pending:`, ...leaks.map(describeLeak)].join('\n'));
    },

    restore() {
      if (isRestored) return;
      isRestored = true;
      globals?.restore();
      // Not by the cancel functions: the rejection of a leaked `sleep` would fail some later test.
      for (const timer of laterTimers()) if (timer.traits.use !== 'task') hooks.endTimer(timer);
      settings.dev = dev;
    },
  };
}
