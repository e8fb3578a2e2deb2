/*
 * Most wake-ups are on a page with nothing but timeouts and intervals. The processor has slept
 * since the last, so every function that a wake-up passes through is fetched from memory again.
 * On such a page the loop therefore skips the rules that cannot apply.
 */
import { firstTimer } from './deadline-queue.js';
import type { LoopState } from './state.js';
import type { Timer } from './timer.js';

/** Whether no frame, idle period, worker or wall clock has a part in the next wake-up. */
export function isPlainPage({ frames, settings, presence, lanes }: LoopState): boolean {
  if (frames.requestCount > 0 || settings.sleepThreshold !== 'auto' || presence !== 'foreground') {
    return false;
  }
  for (let index = 0; index < lanes.length; index++) {
    const lane = lanes[index]!;
    if (lane.heap.length > 0 && (lane.kind !== 'timed' || lane.isWall)) return false;
  }
  return true;
}

/** The first timer of a plain page, unless that one waits for a native timer of its own. */
export function firstOnPlainPage(state: LoopState): Timer | undefined {
  const first = isPlainPage(state) ? firstTimer(state) : undefined;
  return first?.cancelOwnTimer === undefined ? first : undefined;
}
