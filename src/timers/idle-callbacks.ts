import { Error, Symbol } from '../builtins.js';
import { max, min } from '../math.js';
import { dequeue } from '../loop/deadline-queue.js';
import { admit, joinGroup, leaveGroup } from '../loop/groups.js';
import { busyAt } from '../loop/idle-rules.js';
import type { Loop } from '../loop/loop.js';
import type { Timer, TimerKind, TimerTraits } from '../loop/timer.js';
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

function withdraw(timer: Timer): void {
  dequeue(timer);
  leaveGroup(timer);
}

/** The `timeout` is a twin under the same handle. Whichever of the two fires takes the other with it. */
function startTwin(loop: Loop, timer: Timer, timeout: number): Timer {
  const twin: Timer = { ...timer, args: FORCED, onEnd: () => withdraw(timer) };
  timer.onEnd = () => withdraw(twin);
  if (timer.traits.group !== undefined) joinGroup(twin, timer.traits.group, loop);
  loop.startTimer(twin, 'idleTimeout', timeout);
  return twin;
}

export function createIdleCallbacks(slot: CoreSlot, traits?: TimerTraits): IdleCallbacks {
  return {
    requestIdleCallback(callback, options = {}) {
      requireFunction('requestIdleCallback', callback);
      check('options', options ?? {}, OBJECT);
      // `>>> 0` is Web IDL's conversion to `unsigned long`.
      const timeout = (options?.timeout as number) >>> 0;
      const { host, loop, settings, openTimer, startDirect } = slot.core;
      const site = settings.dev === true ? new Error() : undefined;
      const timer = openTimer(site, 'idleCallback', callback, traits ?? slot.lentTraits, (fired) =>
        invokeWithDeadline(loop, fired),
      );
      const clock = host.outerClock?.();
      if (clock !== undefined) {
        timer.delay = timeout;
        startDirect(timer, 'idle', clock);
        return admit(timer);
      }
      const twin = timeout > 0 ? startTwin(loop, timer, timeout) : undefined;
      loop.startTimer(timer, 'idle', 0);
      if (twin !== undefined) admit(twin);
      return admit(timer);
    },
    cancelIdleCallback: (handle) => slot.core.cancelHandle(handle, KINDS, 'cancelIdleCallback'),
  };
}
