/*
 * Where the host says that only a native timer keeps the user's gesture, a timer gets one of its
 * own. It keeps its place in the queue, and only a turn that such a native timer starts may run it.
 */
import type { LoopState } from './state.js';
import type { Timer } from './timer.js';

/** No gesture lasts longer, so this long after its deadline a timer stops waiting for its own turn. */
export const GESTURE_TIMEOUT = 1000;
/** How often a timer lets earlier ones go first, before it runs without its gesture. */
const MAX_RETRIES = 20;

export function awaitsGesture(timer: Timer, now: number): boolean {
  return timer.cancelGesture !== undefined && now < timer.dueAt + GESTURE_TIMEOUT;
}

export function dropGesture(timer: Timer): void {
  if (timer.cancelGesture === undefined) return;
  timer.cancelGesture();
  timer.cancelGesture = undefined;
}

function mayInheritGesture({ turn, isInForeground }: LoopState, { kind, heap }: Timer): boolean {
  const isQueuedTimeout = heap !== undefined && (kind === 'timeout' || kind === 'interval');
  return isQueuedTimeout && isInForeground && (turn === undefined || turn.source === 'gesture');
}

/** The function lets a timer that was just started inherit the user's gesture, if there is one. */
export function createGestureTimers(
  state: LoopState,
  runTurn: () => void,
): (timer: Timer, delay: number) => void {
  const { hasGesture, setTimer } = state.host;

  function setOwnTimer(timer: Timer, delay: number, retries: number): void {
    timer.cancelGesture = setTimer(() => {
      // An earlier timer may have to go first. If this one fires, that cancels the retry.
      if (retries > 0) setOwnTimer(timer, 1, retries - 1);
      else timer.cancelGesture = undefined;
      runTurn();
    }, delay);
  }

  return (timer, delay) => {
    if (hasGesture !== undefined && mayInheritGesture(state, timer) && hasGesture(delay)) {
      setOwnTimer(timer, delay, MAX_RETRIES);
    }
  };
}
