import { Error, Symbol } from '../builtins.js';
import { max, min } from '../math.js';
import { busyAt } from '../loop/idle-rules.js';
import type { Loop } from '../loop/event-loop.js';
import type { Timer, TimerKind, TimerTraits } from '../loop/timer.js';
import { check, OBJECT, requireFunction } from '../rules.js';
import type { Core, CoreSlot } from './core.js';
import { admit, joinScope } from './scope-records.js';
import type { Handle } from './handles.js';

interface IdleDeadline {
  readonly didTimeout: boolean;
  timeRemaining(): number;
}

export interface IdleCallbacks {
  requestIdleCallback(
    callback: (deadline: IdleDeadline) => unknown,
    options?: { timeout?: number },
  ): number;
  cancelIdleCallback(handle?: Handle): void;
}

const KINDS: readonly TimerKind[] = ['idleCallback'];
/** The `args` of the timer that carries a callback's `timeout`. */
const FORCED: readonly unknown[] = [true];

/** A fake clock stands still inside a callback, and a loop that waits for the deadline must end. */
const MAX_READS_IN_AN_INSTANT = 100_000;

function createDeadline(loop: Loop, didTimeout: boolean): IdleDeadline {
  const { endsAt, engineDeadline } = loop.state.idlePeriod;
  // It only ever comes forward, so that a deadline that is kept does not revive.
  let end = didTimeout ? 0 : endsAt;
  let readAt = NaN;
  let reads = 0;
  const deadline = {
    [Symbol.toStringTag]: 'IdleDeadline',
    didTimeout,
    timeRemaining() {
      const now = loop.state.host.now();
      reads = now === readAt ? reads + 1 : 0;
      readAt = now;
      end = min(end, reads < MAX_READS_IN_AN_INSTANT ? busyAt(loop.state, now) : now);
      // An engine may end its period early, for input.
      return max(min(end - now, engineDeadline?.timeRemaining() ?? Infinity), 0);
    },
  };
  return deadline;
}

/** An outer clock may have left its own deadline in `args`. */
function invokeWithDeadline(loop: Loop, { callback, args }: Timer): void {
  const deadline =
    args === FORCED ? createDeadline(loop, true) : (args[0] ?? createDeadline(loop, false));
  (callback as (deadline: unknown) => unknown)(deadline);
}

/**
 * The `timeout` is a second timer with the same callback. Whichever ends takes the other with it.
 * https://www.w3.org/TR/requestidlecallback/#the-requestidlecallback-method
 */
function startIdleTimeout(
  { loop, timers, launchTimer }: Core,
  timer: Timer,
  timeout: number,
): void {
  function endBoth(): void {
    timer.onEnd = forced.onEnd = undefined;
    loop.endTimer(timer);
    loop.endTimer(forced);
  }
  timer.onEnd = endBoth;
  const forced: Timer = { ...timer, handle: -timer.handle, args: FORCED, delay: timeout };
  timers.addTimer(forced);
  joinScope(forced, loop);
  launchTimer(forced, 'idleTimeout', timeout, undefined);
}

export function createIdleCallbacks(slot: CoreSlot, traits?: TimerTraits): IdleCallbacks {
  return {
    requestIdleCallback(callback, options = {}) {
      requireFunction('requestIdleCallback', callback);
      check('options', options ?? {}, OBJECT);
      // `>>> 0` is Web IDL's conversion to `unsigned long`.
      // https://webidl.spec.whatwg.org/#abstract-opdef-converttoint
      const timeout = (options?.timeout as number) >>> 0;
      const { host, loop, settings, openTimer, launchTimer } = slot.core;
      const site = settings.dev === true ? new Error() : undefined;
      const timer = openTimer(site, 'idleCallback', callback, traits ?? slot.lentTraits, (fired) =>
        invokeWithDeadline(loop, fired),
      );
      const clock = host.outerClock?.();
      // An outer clock's own idle callback takes the timeout.
      if (clock !== undefined) timer.delay = timeout;
      else if (timeout > 0) startIdleTimeout(slot.core, timer, timeout);
      launchTimer(timer, 'idle', 0, clock);
      return admit(timer, loop);
    },
    cancelIdleCallback: (handle) => slot.core.cancelHandle(handle, KINDS, 'cancelIdleCallback'),
  };
}
