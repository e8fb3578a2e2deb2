import type { Background } from '../background/background.js';
import { callOnRealm } from '../builtins.js';
import type { NativeCancel, OuterClock } from '../host/host.js';
import type { Loop } from '../loop/event-loop.js';
import type { TimerTable } from '../loop/timer-table.js';
import type { Role, Timer, TimerKind, TimerTraits } from '../loop/timer.js';
import { joinScope } from './scope-records.js';
import { recordOrigin } from './origins.js';

const NO_ARGS: readonly unknown[] = [];
const NO_TRAITS: TimerTraits = {};

/** What a cancel function takes. With `@types/node`, the global functions are typed as Node's. */
export type Handle = number | { hasRef(): boolean } | null;

/** Makes timers, each with a handle, and cancels them by it. */
export interface Handles {
  /** The timer is not yet started. By default its callback gets `timer.args`, and the global `this`. */
  openTimer(
    site: Error | undefined,
    kind: TimerKind,
    callback: Timer['callback'],
    traits?: TimerTraits,
    invoke?: Timer['invoke'],
  ): Timer;
  /**
   * Has a timer that was just opened fire after `delay`. With a clock, that clock runs it, under a
   * handle which its own functions cancel.
   */
  launchTimer(timer: Timer, role: Role, delay: number, clock: OuterClock | undefined): void;
  /** Cancels a timer of one of these kinds. A handle that we do not hold may be a native one. */
  cancelHandle(handle: unknown, kinds: readonly TimerKind[], native: NativeCancel): void;
}

function invokeOnGlobal({ callback, args }: Timer): void {
  callOnRealm(callback, args);
}

/** The page has no handle for a prioritized task, or for the `timeout` of an idle callback. */
const isCancellable = ({ handle, traits }: Timer): boolean =>
  handle > 0 && traits.task === undefined;

export function createHandles(loop: Loop, timers: TimerTable, background: Background): Handles {
  const { state } = loop;
  const { host } = state;
  let highestHandle = 0;

  function takeHandle(): number {
    let handle = host.nextHandle();
    // After 2^31 handles the counter wraps, and may meet a timer that is still pending.
    while (handle <= highestHandle && timers.findTimer(handle)) handle = host.nextHandle();
    if (handle > highestHandle) highestHandle = handle;
    return handle;
  }

  function adoptHandle(timer: Timer, handle = NaN): void {
    if (!(handle > 0) || timers.findTimer(handle) !== undefined) return;
    timers.dropTimer(timer.handle);
    timer.handle = handle;
    timers.addTimer(timer);
    if (handle > highestHandle) highestHandle = handle;
  }

  return {
    openTimer(site, kind, callback, traits = NO_TRAITS, invoke = invokeOnGlobal) {
      const timer: Timer = {
        handle: takeHandle(),
        kind,
        callback,
        args: NO_ARGS,
        invoke,
        traits,
        serial: ++state.lastSerial,
        setAt: host.now(),
        delay: 0,
        nesting: 0,
        role: undefined,
        deadline: NaN,
        dueAt: NaN,
        heap: undefined,
        heapIndex: 0,
        onEnd: undefined,
      };
      background.noteWork(timer);
      if (site !== undefined) recordOrigin(timer, site);
      joinScope(timer, loop);
      timers.addTimer(timer);
      return timer;
    },

    launchTimer(timer, role, delay, clock) {
      if (clock !== undefined) {
        timer.outerClock = clock;
        timer.setAt = clock.now();
      }
      const outerHandle = loop.waitFor(timer, role, timer.setAt + delay, timer.setAt);
      if (clock !== undefined) adoptHandle(timer, outerHandle);
    },

    cancelHandle(handle, kinds, native) {
      const number = +(handle as number);
      // `| 0` is Web IDL's conversion to `long`. A fake clock's handles are larger.
      const timer = timers.findTimer(number | 0) ?? timers.findTimer(number);
      if (timer !== undefined && kinds.includes(timer.kind) && isCancellable(timer)) {
        background.cancel(timer);
      } else if (handle) {
        host.cancelNative?.(native, handle);
      }
    },
  };
}
