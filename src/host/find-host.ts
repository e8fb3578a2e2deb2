/* A test may put a fake clock in place at any time, and take it away again. Each clock is a host. */
import { realm, Symbol } from './builtins.js';
import type { Host, TimerGlobals } from './host.js';
import { createPlatformHost } from './platform-host.js';
import { IS_REAL_BROWSER } from './platform.js';
import { TIMER_NAMES } from './timer-names.js';
import type { TimerName } from './timer-names.js';

/**
 * Gives the host for a timer that is set now. In a browser, a fake clock that has replaced our
 * globals counts only with `followsGlobals`: code that saved our functions expects real time.
 */
export type FindHost = (followsGlobals?: boolean) => Host;

/** On a function that `watchTimers()` has wrapped, the original. */
export const UNWATCHED = /* @__PURE__ */ Symbol.for('frame-timers.unwatched');

/** Sinon, and so Jest and Vitest, mark each fake with its `clock`. They and Playwright mark `Date`. */
type Marked = { (): unknown; clock?: unknown; isFake?: boolean; [UNWATCHED]?: Marked } | undefined;

export function readGlobal(name: TimerName | 'Date'): Marked {
  const value = (realm as unknown as Record<string, Marked>)[name];
  // An element whose id is the name of a missing function is found in its place.
  return typeof value === 'function' ? (value[UNWATCHED] ?? value) : undefined;
}

/** Something that stands for the fake clock that has the global timer functions, if one has. */
export function findFakeClock(): unknown {
  const date = readGlobal('Date');
  return date?.isFake && !date.clock ? date : readGlobal('setTimeout')?.clock;
}

/** Takes the timer functions as they are now, so it must be called before they are ours. */
export function createHostFinder(): FindHost {
  const originals = TIMER_NAMES.map(readGlobal);
  let firstGlobals: TimerGlobals | undefined;
  /** Outside a browser, other fakes and spies have no mark, but the globals are never ours. */
  const readKey = (): unknown => findFakeClock() ?? (IS_REAL_BROWSER || readGlobal('setTimeout'));

  function take(): { key: unknown; host: Host } {
    const fake = findFakeClock();
    const globals: Record<string, unknown> = {};
    for (const [index, name] of TIMER_NAMES.entries()) {
      const original = originals[index];
      // What was missing may be ours by now. In a browser, so may all that no fake clock has touched.
      const isOurs = !original || (IS_REAL_BROWSER && !original.clock && !fake);
      // A native function refuses any `this` but the global object.
      const value = (isOurs ? original : readGlobal(name))?.bind(realm);
      if (value) globals[name] = value;
    }
    const isGone = (): boolean => !!fake && fake !== findFakeClock();
    return {
      key: readKey(),
      host: createPlatformHost(globals, (firstGlobals ??= globals), !!fake, isGone),
    };
  }

  const first = take();
  let latest = first;
  return (followsGlobals) => {
    if ((first.host.kind === 'browser' && !followsGlobals) || first.key === readKey())
      return first.host;
    if (latest.key !== readKey()) latest = take();
    return latest.host;
  };
}
