import { callOnRealm } from '../builtins.js';
import type { Host, NativeCancel } from '../host/host.js';
import { frameRequestTime } from '../loop/frame-rules.js';
import type { Loop } from '../loop/loop.js';
import type { Timer, TimerKind, TimerTraits } from '../loop/timer.js';
import { recordOrigin } from './origins.js';
import type { Maker } from './origins.js';
import type { TimerTable } from './timer-table.js';

const NO_ARGS: readonly unknown[] = [];
const NO_TRAITS: TimerTraits = {};

/** Makes timers, each with a handle, and cancels them by it. */
export interface Handles {
  readonly loop: Loop;
  /** The timer is not yet started. By default its callback gets `timer.args`, and the global `this`. */
  openTimer(
    maker: Maker,
    kind: TimerKind,
    callback: Timer['callback'],
    traits?: TimerTraits,
    invoke?: Timer['invoke'],
  ): Timer;
  /** Cancels a timer of one of these kinds. A handle that we do not hold may be a native one. */
  cancelHandle(handle: unknown, kinds: readonly TimerKind[], native?: NativeCancel): void;
}

function invokeOnGlobal({ callback, args }: Timer): void {
  callOnRealm(callback, args);
}

export function createHandles(host: Host, loop: Loop, timers: TimerTable): Handles {
  const { state, now } = loop;
  const { nextHandle } = host;
  let highestHandle = 0;

  function takeHandle(): number {
    let handle = nextHandle();
    // After 2^31 handles the counter wraps, and may meet a timer that is still pending.
    while (handle <= highestHandle && timers.findTimer(handle)) handle = nextHandle();
    if (handle > highestHandle) highestHandle = handle;
    return handle;
  }

  return {
    loop,

    openTimer(maker, kind, callback, traits = NO_TRAITS, invoke = invokeOnGlobal) {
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
        origin: undefined,
      };
      if (state.settings.dev) recordOrigin(timer, maker);
      timers.addTimer(timer);
      return timer;
    },

    cancelHandle(handle, kinds, native) {
      // `| 0` is Web IDL's conversion to `long`.
      const timer = timers.findTimer((handle as number) | 0);
      if (timer === undefined) {
        if (native !== undefined && handle) host.cancelNative?.(native, handle);
      } else if (kinds.includes(timer.kind)) {
        loop.endTimer(timer);
      }
    },
  };
}
