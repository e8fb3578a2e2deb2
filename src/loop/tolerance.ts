/*
 * A wake-up costs far more than a callback, so timers share one where they can. It is at the last
 * deadline that every earlier timer's tolerance allows, which for a lone timer is its own.
 */
import { min } from '../math.js';
import { isTimed } from './timer.js';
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

interface Search {
  readonly deadlines: number[];
  latestAt: number;
}

/** How many milliseconds late the timer may be. */
function toleranceOf({ settings, host, frames }: LoopState, timer: Timer): number {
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
function searchHeap(state: LoopState, heap: Timer[], index: number, search: Search): void {
  if (index >= heap.length) return;
  const timer = heap[index]!;
  const { dueAt } = timer;
  if (dueAt > search.latestAt) return;
  const hasRoom = search.deadlines.push(dueAt) < MAX_SEARCHED;
  if (dueAt === search.latestAt) return;
  search.latestAt = min(search.latestAt, hasRoom ? dueAt + toleranceOf(state, timer) : dueAt);
  searchHeap(state, heap, 2 * index + 1, search);
  searchHeap(state, heap, 2 * index + 2, search);
}

/** For the `timed` timers, whose first deadline is given. */
export function findSharedWakeUp(state: LoopState, firstDeadline: number): SharedWakeUp {
  const search: Search = { deadlines: [], latestAt: Infinity };
  for (const heap of state.queue) if (isTimed(heap)) searchHeap(state, heap.timers, 0, search);
  const { deadlines, latestAt } = search;
  let wakeAt = firstDeadline;
  for (const deadline of deadlines)
    if (deadline <= latestAt && deadline > wakeAt) wakeAt = deadline;
  return { wakeAt, latestAt };
}
