/*
 * WebKit allows pop-ups and the clipboard only while it handles a gesture. It hands the gesture on
 * to native timers of up to a second, but not to messages or frames. So a timer that is set during
 * one gets a native timer of its own, and only a turn that such a timer starts may run it.
 */
import type { Host } from '../host/host.js';
import { deadlineOf } from './deadline-queue.js';
import { isInForeground } from './state.js';
import type { LoopState } from './state.js';
import type { Timer } from './timer.js';

export const GESTURE_LIFETIME = 1000;
/** Between two waits. It bounds the native calls that a loop of timers can cause. */
const MAX_TIMERS = 32;
/** How often a timer lets earlier ones go first, before it runs without its gesture. */
const MAX_RETRIES = 20;

export interface Gestures {
  /** Lets a timer that was just queued inherit the user's gesture, if there is one. */
  keepFor(timer: Timer, delay: number): void;
  /** The next timer may be set in another task. */
  endTask(): void;
}

/** It waits only while the gesture could last, in case its native timer has been lost. */
export function awaitsGesture(timer: Timer, now: number): boolean {
  return timer.cancelOwnTimer !== undefined && now < deadlineOf(timer) + GESTURE_LIFETIME;
}

function mayKeepGesture(state: LoopState, { kind }: Timer): boolean {
  const isTimeout = kind === 'timeout' || kind === 'interval';
  const source = state.turn?.source;
  return isTimeout && isInForeground(state) && (source === undefined || source === 'gesture');
}

/** Other engines need none. */
export function createGestures(
  host: Host,
  state: LoopState,
  runTurn: () => void,
): Gestures | undefined {
  const { hasGesture } = host;
  if (hasGesture === undefined) return undefined;
  let allowance: number | undefined;

  function setOwnTimer(timer: Timer, delay: number, retries: number): void {
    timer.cancelOwnTimer = host.setTimer(() => {
      // An earlier timer may have to go first. If this one fires, that cancels the retry.
      if (retries > 0) setOwnTimer(timer, 1, retries - 1);
      else timer.cancelOwnTimer = undefined;
      runTurn();
    }, delay);
  }

  return {
    keepFor(timer, delay) {
      if (allowance === 0 || delay > GESTURE_LIFETIME || !mayKeepGesture(state, timer)) return;
      allowance ??= hasGesture() ? MAX_TIMERS : 0;
      if (allowance === 0) return;
      allowance--;
      setOwnTimer(timer, delay, MAX_RETRIES);
    },
    endTask() {
      allowance = undefined;
    },
  };
}
