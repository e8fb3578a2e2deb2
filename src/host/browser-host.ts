import { realm } from '../builtins.js';
import { FALLBACK_FRAME_LENGTH, refineClock, takeClocks, WALL_CHECK_INTERVAL } from './clock.js';
import { openFrameTurns } from './frame-turns.js';
import type { Host, NativeCancel } from './host.js';
import { openLocalTurns } from './local-turns.js';
import { createNativeHandles } from './native-handles.js';
import { findFakeClock, takeOuterClock } from './outer-clock.js';
import { checkPage, watchPage } from './page-lifecycle.js';
import { Animation, document, isNative, navigator, ownValue } from './platform.js';
import { openTaskTurns } from './task-turns.js';
import { openWorkerClock } from './worker-clock.js';

/**
 * No feature shows that an engine ties gestures to timers, or sends each message through another
 * process. Every WebKit does both, and has this vendor.
 */
const IS_WEBKIT = /^Apple/.test(navigator?.vendor as string);

/** Safari before 16.4 does not say, so there any task may be a gesture's. */
function hasGesture(): boolean {
  return navigator!.userActivation?.isActive !== false;
}

/** Captures the native functions as they are now. It starts nothing. */
export function createBrowserHost(): Host {
  const {
    setTimeout,
    setInterval,
    clearTimeout,
    requestAnimationFrame,
    cancelAnimationFrame,
    requestIdleCallback,
    cancelIdleCallback,
  } = realm;
  const cancels = {
    clearTimeout,
    cancelAnimationFrame,
    cancelIdleCallback,
    clearImmediate: undefined,
  };
  const fake = findFakeClock();
  // Our globals hide this fake's marks, so it cannot be seen to go.
  const fakeClock = fake === undefined ? undefined : { ...takeOuterClock(), isGone: () => false };
  const handles = createNativeHandles(cancelNative, () => setTimer(now, 0)());
  const clocks = takeClocks();
  const { now, setTimer, isCoarse } = refineClock(clocks.now, (callback, delay) =>
    handles.request('clearTimeout', (ring) => setTimeout(ring, delay), callback),
  );

  function cancelNative(name: NativeCancel, handle: unknown): void {
    const cancel = cancels[name];
    if (typeof cancel === 'function') cancel(handle as number);
  }

  const nativeFrames: Host['nativeFrames'] = {
    sendRequest(callback) {
      const handle = requestAnimationFrame(callback);
      handles.stayAheadOf(handle);
      return handle;
    },
    cancelRequest: (handle) => cancelNative('cancelAnimationFrame', handle),
  };

  const requestIdle: Host['requestIdle'] = (callback) =>
    handles.request('cancelIdleCallback', requestIdleCallback, callback);

  return {
    now,
    wallNow: clocks.wallNow,
    wallCheckInterval: WALL_CHECK_INTERVAL,
    setTimer,
    ringsWorthATask: IS_WEBKIT && !document ? 64 : 4,
    setRepeatingTimer: (callback, period) =>
      isCoarse() ? undefined : handles.hold('clearTimeout', setInterval(callback, period)),
    openWorkerClock,
    watchPage,
    checkPage,
    outerClock: fakeClock && (() => fakeClock),
    hasGesture: IS_WEBKIT ? hasGesture : undefined,
    requestFrame: (callback) => setTimer(() => callback(now()), FALLBACK_FRAME_LENGTH),
    nativeFrames: typeof requestAnimationFrame === 'function' ? nativeFrames : undefined,
    // Another polyfill knows no more of idle time than we do, and would call our own timers.
    requestIdle: isNative(requestIdleCallback) ? requestIdle : undefined,
    openTasks: (step) => openTaskTurns(step, setTimer),
    messagesPassPaint: IS_WEBKIT && document !== undefined,
    openLocalTasks: IS_WEBKIT && document ? openLocalTurns : undefined,
    openFrameTurns: Animation && openFrameTurns,

    nextHandle: handles.nextHandle,

    laterClock() {
      const current = findFakeClock();
      const hasGone = fake !== undefined && isNative(ownValue('setTimeout'));
      const hasCome = current !== undefined && current !== fake;
      return hasCome || hasGone ? takeOuterClock() : undefined;
    },

    cancelNative(name, handle) {
      if (!handles.isAwaited(name, (handle as number) | 0)) cancelNative(name, handle);
    },

    runScript(code, delay, repeat, onDone) {
      const handle = (repeat ? setInterval : setTimeout)(code as string, delay);
      const cancelDone = repeat ? undefined : setTimer(onDone, delay);
      return () => {
        clearTimeout(handle);
        cancelDone?.();
      };
    },
  };
}
