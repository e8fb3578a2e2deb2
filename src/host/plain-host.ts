/*
 * Node, jsdom or happy-dom. A test may put a fake clock in place at any time and take it away
 * again, so this host keeps no timer function and no clock: it looks them up at each call.
 */
import { realm } from '../builtins.js';
import { TIMER_NAMES } from '../timer-names.js';
import { FALLBACK_FRAME_LENGTH, takeClocks } from './clock.js';
import type { Cancel, Host, OuterClock, PageState } from './host.js';
import { readGlobal, takeOuterClock } from './outer-clock.js';
import { openTimerTurns } from './task-turns.js';

/** Far above the ids that Node and jsdom give. */
const FIRST_HANDLE = 1e9;

const globals = realm as unknown as Record<string, (argument: unknown) => unknown>;
let handleCount = 0;

/** A jsdom that does not pretend to be visual is `hidden`, in the state `prerender`. */
function readPageState(): PageState {
  const { hidden, visibilityState = '' } = (realm.document as Document | undefined) ?? {};
  const isHidden = visibilityState === 'hidden' || (hidden && visibilityState === 'visible');
  return isHidden ? 'hidden' : 'visible';
}

export function createPlainHost(): Host {
  // We may add these ourselves, and must not then call them.
  const missing: string[] = TIMER_NAMES.filter((name) => typeof globals[name] !== 'function');
  const isMissing = (name: string): boolean =>
    missing.includes(name) || typeof globals[name] !== 'function';
  const takeClock = (): OuterClock => takeOuterClock(readGlobal, isMissing);
  const firstClock = takeClock();
  const firstSetTimeout = realm.setTimeout;
  let checks: (() => void)[] = [];

  const setTimer: Host['setTimer'] = (callback, delay) =>
    takeClock().startTimer(callback, delay)[0];

  function request(set: string, cancel: string, callback: unknown): Cancel {
    const cancelRequest = globals[cancel]!;
    const handle = readGlobal<(callback: unknown) => unknown>(set)(callback);
    return () => void cancelRequest(handle);
  }

  /**
   * React's scheduler saves `setImmediate` if there is one, and stops for good if a call is lost
   * with a fake clock. So ours runs on the first timers or the present ones, whichever is sooner.
   */
  function setImmediate(callback: () => void): Cancel {
    if (!isMissing('setImmediate')) return request('setImmediate', 'clearImmediate', callback);
    const clocks = realm.setTimeout === firstSetTimeout ? [firstClock] : [firstClock, takeClock()];
    const timers = clocks.map((clock) => clock.startTimer(callback, 0));
    return () => timers.forEach(([cancel]) => cancel());
  }

  const host: Host = {
    now: () => takeClocks().now(),
    wallNow: () => takeClocks().wallNow(),
    startTimer: (handler, delay, repeat) => takeClock().startTimer(handler, delay, repeat),
    setTimer,
    openWorkerClock: () => ({ setTimer, close() {} }),
    openTasks: (step) => openTimerTurns(step, setTimer),
    nextHandle: () => FIRST_HANDLE + (++handleCount % FIRST_HANDLE),
    cancelNative: (name, handle) => takeClock().cancelNative!(name, handle),
    checkPage: () => checks.forEach((check) => check()),
    outerClock: () => ({ ...takeClock(), setImmediate }),

    requestFrame: (callback) =>
      isMissing('requestAnimationFrame')
        ? setTimer(() => callback(host.now()), FALLBACK_FRAME_LENGTH)
        : request('requestAnimationFrame', 'cancelAnimationFrame', callback),

    watchPage(onState) {
      const document = realm.document as Document | undefined;
      let reported: PageState | undefined;
      function check(): void {
        const state = readPageState();
        if (state !== reported) onState((reported = state));
      }
      document?.addEventListener?.('visibilitychange', check, true);
      // A server may make a runtime for each request, and has no page to keep them for.
      if (document !== undefined) checks.push(check);
      check();
      return () => {
        document?.removeEventListener?.('visibilitychange', check, true);
        checks = checks.filter((other) => other !== check);
      };
    },
  };
  return host;
}
