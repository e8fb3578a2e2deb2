import { FALLBACK_FRAME_LENGTH, refineClock, takeClocks, takeEngineClock } from './clock.js';
import { openFrameTurns } from './frame-turns.js';
import type { Host, NativeCancel } from './host.js';
import { createNativeHandles } from './native-handles.js';
import { findFakeClock, takeEarlierFake, takeOuterClock } from './outer-clock.js';
import type { ReadGlobal } from './outer-clock.js';
import { checkPage, watchPage } from './page-lifecycle.js';
import { Animation, isNative } from './platform.js';
import { openTaskTurns } from './task-turns.js';
import { IS_WEBKIT, webKitMembers } from './webkit.js';
import { openWorkerClock } from './worker-clock.js';

/** Captures the native functions as they are now. It starts nothing. */
export function createBrowserHost(read: ReadGlobal): Host {
  const requestAnimationFrame = read<Window['requestAnimationFrame']>('requestAnimationFrame');
  const requestIdleCallback = read<Window['requestIdleCallback']>('requestIdleCallback');
  const natives = takeOuterClock(read);
  const fake = findFakeClock();
  const fakeClock = fake === undefined ? undefined : takeEarlierFake(read);
  const cancelNative = natives.cancelNative!;
  const handles = createNativeHandles(cancelNative, () => setTimer(now, 0)());
  const readClock = (fake === undefined ? takeEngineClock() : undefined) ?? takeClocks().now;
  const { now, setTimer } = refineClock(readClock, (callback, delay) =>
    handles.request('clearTimeout', (wake) => natives.startTimer(wake, delay)[1], callback),
  );

  const requestFrame: Host['requestFrame'] = (callback) => {
    const handle = requestAnimationFrame(callback);
    handles.stayAheadOf(handle);
    return () => cancelNative('cancelAnimationFrame', handle);
  };

  return {
    openTasks: (step) => openTaskTurns(step, setTimer),
    openFrameTurns: Animation && openFrameTurns,
    openWorkerClock,
    watchPage,
    checkPage,
    ...webKitMembers(setTimer),
    now,
    wallNow: natives.wallNow,
    setTimer,
    nextHandle: handles.nextHandle,
    keepsPhase: !IS_WEBKIT,

    startTimer(handler, delay, repeat) {
      const started = natives.startTimer(handler, delay, repeat);
      handles.stayAheadOf(started[1]);
      return started;
    },

    requestFrame:
      typeof requestAnimationFrame === 'function'
        ? requestFrame
        : (callback) => setTimer(() => callback(now()), FALLBACK_FRAME_LENGTH),

    // Another polyfill knows no more of idle time than we do, and would call our own timers.
    requestIdle: isNative(requestIdleCallback)
      ? (callback) => handles.request('cancelIdleCallback', requestIdleCallback, callback)
      : undefined,

    outerClock(followsGlobals) {
      const current = followsGlobals === true ? findFakeClock() : undefined;
      return current === undefined || current === fake ? fakeClock : takeOuterClock();
    },

    cancelNative(name: NativeCancel, handle) {
      if (!handles.isAwaited(name, (handle as number) | 0)) cancelNative(name, handle);
    },
  };
}
