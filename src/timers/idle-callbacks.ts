import { Symbol } from '../builtins.js';
import { max, min } from '../math.js';
import { dequeue } from '../loop/deadline-queue.js';
import { busyAt } from '../loop/idle-rules.js';
import type { Timer, TimerKind } from '../loop/timer.js';
import { check, OBJECT, requireFunction } from '../rules.js';
import type { Handles } from './handles.js';

interface IdleDeadline {
  readonly didTimeout: boolean;
  timeRemaining(): number;
}

export interface IdleCallbacks {
  requestIdleCallback(
    callback: (deadline: IdleDeadline) => unknown,
    options?: { timeout?: number },
  ): number;
  cancelIdleCallback(handle?: number | null): void;
}

const KINDS: readonly TimerKind[] = ['idleCallback'];
/** The `args` of the twin that carries a callback's `timeout`. */
const FORCED: readonly unknown[] = [true];

export function createIdleCallbacks({ loop, openTimer, cancelHandle }: Handles): IdleCallbacks {
  function createDeadline(didTimeout: boolean): IdleDeadline {
    const { endsAt, engineDeadline } = loop.state.idlePeriod;
    // It only ever comes forward, so that a deadline that is kept does not revive.
    let end = didTimeout ? 0 : endsAt;
    const deadline = {
      [Symbol.toStringTag]: 'IdleDeadline',
      didTimeout,
      timeRemaining() {
        const now = loop.now();
        end = min(end, busyAt(loop.state, now));
        // An engine may end its period early, for input.
        return max(min(end - now, engineDeadline?.timeRemaining() ?? Infinity), 0);
      },
    };
    return deadline;
  }

  function invokeWithDeadline({ callback, args }: Timer): void {
    (callback as (deadline: IdleDeadline) => unknown)(createDeadline(args === FORCED));
  }

  const idleCallbacks: IdleCallbacks = {
    requestIdleCallback(callback, options = {}) {
      requireFunction('requestIdleCallback', callback);
      check('options', options ?? {}, OBJECT);
      // `>>> 0` is Web IDL's conversion to `unsigned long`.
      const timeout = (options?.timeout as number) >>> 0;
      const maker = idleCallbacks.requestIdleCallback;
      const timer = openTimer(maker, 'idleCallback', callback, undefined, invokeWithDeadline);
      if (timeout > 0) {
        // A twin under the same handle. Whichever of the two fires takes the other with it.
        const twin: Timer = { ...timer, args: FORCED, onEnd: () => dequeue(timer) };
        timer.onEnd = () => dequeue(twin);
        loop.startTimer(twin, 'idleTimeout', timeout);
      }
      loop.startTimer(timer, 'idle', 0);
      return timer.handle;
    },
    cancelIdleCallback: (handle) => cancelHandle(handle, KINDS, 'cancelIdleCallback'),
  };
  return idleCallbacks;
}
