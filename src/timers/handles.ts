import { callOnRealm } from '../builtins.js';
import type { Host, NativeCancel, OuterClock } from '../host/host.js';
import { frameRequestTime } from '../loop/frame-rules.js';
import { joinGroup } from '../loop/groups.js';
import type { LaneKind } from '../loop/lane.js';
import type { Loop } from '../loop/loop.js';
import type { Timer, TimerKind, TimerTraits } from '../loop/timer.js';
import { recordOrigin } from './origins.js';
import type { TimerTable } from './timer-table.js';

const NO_ARGS: readonly unknown[] = [];
const NO_TRAITS: TimerTraits = {};
const NO_CALLBACK = (): void => {};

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
  /** As `openTimer`, for an animation callback. Nothing may keep this timer once it has fired. */
  openFrameTimer(site: Error | undefined, callback: Timer['callback'], traits?: TimerTraits): Timer;
  /** Has an outer clock run the timer, under that clock's handle, which its own functions cancel. */
  startDirect(timer: Timer, kind: LaneKind, clock: OuterClock): void;
  /** Cancels a timer of one of these kinds. A handle that we do not hold may be a native one. */
  cancelHandle(handle: unknown, kinds: readonly TimerKind[], native: NativeCancel): void;
}

function invokeOnGlobal({ callback, args }: Timer): void {
  callOnRealm(callback, args);
}

export function createHandles(host: Host, loop: Loop, timers: TimerTable): Handles {
  const { state, now } = loop;
  const { nextHandle } = host;
  let highestHandle = 0;
  /** A new timer for each step of an animation would be half of what we add to it, in WebKit. */
  let spareFrameTimer: Timer | undefined;

  function takeHandle(): number {
    let handle = nextHandle();
    // After 2^31 handles the counter wraps, and may meet a timer that is still pending.
    while (handle <= highestHandle && timers.findTimer(handle)) handle = nextHandle();
    if (handle > highestHandle) highestHandle = handle;
    return handle;
  }

  /** The timestamp of its frame is the only deadline that an animation callback has. */
  function invokeWithTimestamp(timer: Timer): void {
    const { callback, deadline } = timer;
    if (timer.traits === NO_TRAITS && timer.origin === undefined) {
      timer.callback = NO_CALLBACK;
      spareFrameTimer = timer;
    }
    (callback as (timestamp: number) => unknown)(deadline);
  }

  const handles: Handles = {
    openTimer(site, kind, callback, traits = NO_TRAITS, invoke = invokeOnGlobal) {
      const timer: Timer = {
        handle: takeHandle(),
        kind,
        callback,
        args: NO_ARGS,
        invoke,
        traits,
        serial: ++state.lastSerial,
        setAt: kind === 'animationFrame' ? frameRequestTime(state, now) : now(),
        delay: 0,
        deadline: NaN,
        nesting: 0,
        lane: undefined,
        heapIndex: 0,
        cancelOwnTimer: undefined,
        onEnd: undefined,
        member: undefined,
      };
      if (site !== undefined) recordOrigin(timer, site);
      if (traits.group !== undefined) joinGroup(timer, traits.group, loop);
      timers.addTimer(timer);
      return timer;
    },

    openFrameTimer(site, callback, traits) {
      const timer = spareFrameTimer;
      if (timer === undefined || site !== undefined || traits !== undefined) {
        return handles.openTimer(site, 'animationFrame', callback, traits, invokeWithTimestamp);
      }
      spareFrameTimer = undefined;
      timer.handle = takeHandle();
      timer.callback = callback;
      timer.serial = ++state.lastSerial;
      timer.setAt = frameRequestTime(state, now);
      timer.deadline = NaN;
      timers.addTimer(timer);
      return timer;
    },

    startDirect(timer, kind, clock) {
      const handle = loop.startDirect(timer, kind, clock);
      if (!(handle > 0) || timers.findTimer(handle) !== undefined) return;
      timers.dropTimer(timer.handle);
      timer.handle = handle;
      timers.addTimer(timer);
      if (handle > highestHandle) highestHandle = handle;
    },

    cancelHandle(handle, kinds, native) {
      const number = +(handle as number);
      // `| 0` is Web IDL's conversion to `long`. A fake clock's handles are larger.
      const timer = timers.findTimer(number | 0) ?? timers.findTimer(number);
      const isTask = timer?.traits.task !== undefined;
      if (timer !== undefined && kinds.includes(timer.kind) && !isTask) loop.endTimer(timer);
      else if (handle) host.cancelNative?.(native, handle);
    },
  };
  return handles;
}
