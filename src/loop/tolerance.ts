/*
 * A wake-up costs far more than a callback, so timers share one where they can. It is at the last
 * deadline that every earlier timer's tolerance allows, which for a lone timer is its own.
 */
import { max, min } from '../math.js';
import { isTimed } from './lane.js';
import type { Lane } from './lane.js';
import { USUAL_FRAME } from './state.js';
import type { LoopState } from './state.js';
import type { Timer } from './timer.js';

const DEFAULT_SHARE = 0.1;
/** A wake-up for this many timers is well used, and looking for more would cost as much again. */
const MAX_SEARCHED = 256;

export interface SharedWakeUp {
  /** When to wake. */
  readonly wakeAt: number;
  /** When the first tolerance runs out. */
  readonly latestAt: number;
}

/** How many milliseconds late the timer may be. */
export function toleranceOf({ settings, host, frames }: LoopState, timer: Timer): number {
  const share = timer.traits.tolerance ?? settings.tolerance;
  if (share === undefined) {
    if (host.isVirtual || settings.sleepThreshold !== 'auto') return 0;
    // A page that drops frames measures them too long.
    return min(timer.delay * DEFAULT_SHARE, min(frames.frameLength, USUAL_FRAME));
  }
  // An interval that was a whole period late would lose a tick.
  return timer.delay * (timer.kind === 'interval' ? min(share, 0.5) : share);
}

/** For the open `timed` lanes, whose first deadline is given. */
export function findSharedWakeUp(state: LoopState, firstDeadline: number): SharedWakeUp {
  const deadlines: number[] = [];
  let latestAt = Infinity;

  // No timer in a heap is earlier than its parent, so a branch ends at the first that is too late.
  function search(lane: Lane, index: number): void {
    if (index >= lane.heap.length) return;
    const timer = lane.heap[index]!;
    const deadline = timer.deadline + lane.offset;
    if (deadline >= latestAt) {
      if (deadline === latestAt) deadlines.push(deadline);
      return;
    }
    const hasRoom = deadlines.push(deadline) < MAX_SEARCHED;
    latestAt = min(latestAt, hasRoom ? deadline + toleranceOf(state, timer) : deadline);
    search(lane, 2 * index + 1);
    search(lane, 2 * index + 2);
  }

  for (const lane of state.lanes) {
    if (isTimed(lane) && lane.flow === 'open') search(lane, 0);
  }
  let wakeAt = firstDeadline;
  for (const deadline of deadlines) {
    if (deadline <= latestAt) wakeAt = max(wakeAt, deadline);
  }
  return { wakeAt, latestAt };
}
