import { Symbol } from '../builtins.js';
import { max, min } from '../math.js';
import { dequeue } from '../loop/deadline-queue.js';
import { busyAt } from '../loop/idle-rules.js';
import type { Loop } from '../loop/loop.js';
import type { Timer, TimerKind } from '../loop/timer.js';
import { check, OBJECT, requireFunction } from '../rules.js';
import type { CoreSlot } from './core.js';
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
/** The `args` of the twin that carries a callback's `timeout`. */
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
      const now = loop.now();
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

export function createIdleCallbacks(slot: CoreSlot): IdleCallbacks {
  const idleCallbacks: IdleCallbacks = {
    requestIdleCallback(callback, options = {}) {
      requireFunction('requestIdleCallback', callback);
      check('options', options ?? {}, OBJECT);
      // `>>> 0` is Web IDL's conversion to `unsigned long`.
      const timeout = (options?.timeout as number) >>> 0;
      const maker = idleCallbacks.requestIdleCallback;
      const { host, loop, openTimer, startDirect } = slot.core;
      const timer = openTimer(maker, 'idleCallback', callback, undefined, (fired) =>
        invokeWithDeadline(loop, fired),
      );
      const clock = host.outerClock?.();
      if (clock !== undefined) {
        timer.delay = timeout;
        startDirect(timer, 'idle', clock);
        return timer.handle;
      }
      if (timeout > 0) {
        // A twin under the same handle. Whichever of the two fires takes the other with it.
        const twin: Timer = { ...timer, args: FORCED, onEnd: () => dequeue(timer) };
        timer.onEnd = () => dequeue(twin);
        loop.startTimer(twin, 'idleTimeout', timeout);
      }
      loop.startTimer(timer, 'idle', 0);
      return timer.handle;
    },
    cancelIdleCallback: (handle) => slot.core.cancelHandle(handle, KINDS, 'cancelIdleCallback'),
  };
  return idleCallbacks;
}
