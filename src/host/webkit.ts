/* Where WebKit differs from other engines. No feature shows these differences, so its vendor does. */
import { Error } from '../builtins.js';
import type { Host } from './host.js';
import { openLocalTurns } from './local-turns.js';
import { document, navigator } from './platform.js';

/**
 * A worker's navigator has no vendor, but only WebKit gives errors a `line`.
 * https://html.spec.whatwg.org/#navigatorid
 */
export const IS_WEBKIT = document
  ? /^Apple/.test(navigator?.vendor as string)
  : 'line' in new Error();

/**
 * This is WebKit's `maximumIntervalForUserGestureForwarding`.
 * https://github.com/WebKit/WebKit/blob/main/Source/WebCore/dom/UserGestureIndicator.h
 */
const GESTURE_LIFETIME = 1000;
/** In one task. It bounds the native calls that a loop of timers can cause. */
const MAX_GESTURE_TIMERS = 32;

/**
 * WebKit allows pop-ups and the clipboard only while it handles a gesture. It hands the gesture on
 * to native timers of up to a second, but not to messages or frames.
 */
export function createGestureCheck(isUserActive: () => boolean): Host['hasGesture'] {
  let allowance: number | undefined;

  async function endAllowanceWithTask(): Promise<void> {
    await undefined;
    allowance = undefined;
  }

  return (delay) => {
    if (delay > GESTURE_LIFETIME) return false;
    if (allowance === undefined) {
      allowance = isUserActive() ? MAX_GESTURE_TIMERS : 0;
      void endAllowanceWithTask();
    }
    return allowance-- > 0;
  };
}

/** What a host has in WebKit alone. */
export function webKitMembers(setTimer: Host['setTimer']): Partial<Host> {
  if (!IS_WEBKIT || document === undefined) return {};
  return {
    // Safari before 16.4 does not say, so there any task may be a gesture's.
    hasGesture: createGestureCheck(() => navigator!.userActivation?.isActive !== false),
    openLocalTasks: openLocalTurns,
    // Its paint waits among the native timers, and a message can pass both.
    waitForPaint: (callback) => setTimer(callback, 0),
  };
}
