/*
 * A wake-up costs far more than a callback, so timers share one where they can. It is at the last
 * deadline that every earlier timer's tolerance allows, which for a lone timer is its own.
 */
import { min } from '../math.js';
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
  /** How many timers are due by `wakeAt`. */
  readonly count: number;
}

interface Search {
  readonly deadlines: number[];
  latestAt: number;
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

/** No timer in a heap is earlier than its parent, so a branch ends at the first that is too late. */
function searchHeap(state: LoopState, lane: Lane, index: number, search: Search): void {
  const { heap, offset } = lane;
  const timer = heap[index]!;
  const deadline = timer.deadline + offset;
  if (deadline > search.latestAt) return;
  const hasRoom = search.deadlines.push(deadline) < MAX_SEARCHED;
  if (deadline === search.latestAt) return;
  search.latestAt = min(search.latestAt, hasRoom ? deadline + toleranceOf(state, timer) : deadline);
  if (2 * index + 1 < heap.length) searchHeap(state, lane, 2 * index + 1, search);
  if (2 * index + 2 < heap.length) searchHeap(state, lane, 2 * index + 2, search);
}

/** For the open `timed` lanes, whose first deadline is given. */
export function findSharedWakeUp(state: LoopState, firstDeadline: number): SharedWakeUp {
  const search: Search = { deadlines: [], latestAt: Infinity };
  const { lanes } = state;
  for (let index = 0; index < lanes.length; index++) {
    const lane = lanes[index]!;
    if (lane.heap.length > 0 && lane.flow === 'open' && isTimed(lane))
      searchHeap(state, lane, 0, search);
  }
  const { deadlines, latestAt } = search;
  let wakeAt = firstDeadline;
  let count = 0;
  for (let index = 0; index < deadlines.length; index++) {
    const deadline = deadlines[index]!;
    if (deadline > latestAt) continue;
    count++;
    if (deadline > wakeAt) wakeAt = deadline;
  }
  return { wakeAt, latestAt, count };
}
