/*
 * The timers that the loop waits for, in the order in which they fall due. Timers that wait alike
 * share a heap, so the first of any sort is the earliest of a few heap tops. A held timer is in none.
 */
import { min } from '../math.js';
import { heapInsert, heapRemove, precedes } from './heap.js';
import { hasDeadline } from './timer.js';
import type { Role, Ruling, Timer, TimerHeap } from './timer.js';

const SMALL_HEAP = 64;

/** Its heaps are made on first use. */
export type Queue = TimerHeap[];

/** No timer is never due. */
export const dueAtOf = (timer: Timer | undefined): number => timer?.dueAt ?? Infinity;

export const needsWallCheck = ({ checksWallClock, timers }: TimerHeap): boolean =>
  checksWallClock && timers.length > 0;

/** The earliest among the first timers of the heaps that `accepts` lets through. */
export function firstTimer(
  queue: Queue,
  accepts: (heap: TimerHeap, first: Timer) => boolean,
): Timer | undefined {
  let earliest: Timer | undefined;
  for (let index = 0; index < queue.length; index++) {
    const heap = queue[index]!;
    if (heap.timers.length === 0) continue;
    const first = heap.timers[0]!;
    if ((earliest === undefined || precedes(first, earliest)) && accepts(heap, first)) {
      earliest = first;
    }
  }
  return earliest;
}

export function countQueued(queue: Queue, accepts?: (heap: TimerHeap) => boolean): number {
  let count = 0;
  for (let index = 0; index < queue.length; index++) {
    const heap = queue[index]!;
    if (accepts === undefined || accepts(heap)) count += heap.timers.length;
  }
  return count;
}

/** In a heap, the second timer is a child of the first. */
export function areSeveralDue(queue: Queue, time: number): boolean {
  let count = 0;
  for (const heap of queue) {
    const length = hasDeadline(heap) ? min(heap.timers.length, 3) : 0;
    for (let index = 0; index < length; index++) if (heap.timers[index]!.dueAt <= time) count++;
  }
  return count > 1;
}

function heapFor(
  queue: Queue,
  role: Role,
  wokenBy: Ruling['wokenBy'],
  checksWallClock: boolean,
): TimerHeap {
  for (let index = 0; index < queue.length; index++) {
    const heap = queue[index]!;
    if (
      heap.role === role &&
      heap.wokenBy === wokenBy &&
      heap.checksWallClock === checksWallClock
    ) {
      return heap;
    }
  }
  const heap: TimerHeap = { role, wokenBy, checksWallClock, timers: [] };
  queue.push(heap);
  return heap;
}

export function enqueue(queue: Queue, timer: Timer, ruling: Ruling): void {
  const checksWallClock = ruling.checksWallClock && timer.traits.clock === 'wall';
  timer.heap = heapFor(queue, timer.role!, ruling.wokenBy, checksWallClock);
  heapInsert(timer.heap.timers, timer);
}

export function dequeue(timer: Timer): void {
  const { heap } = timer;
  if (heap === undefined) return;
  heapRemove(heap.timers, timer);
  // Engines keep an array's capacity as it empties. A copy gives the memory back.
  if (heap.timers.length === SMALL_HEAP) heap.timers = heap.timers.slice();
  timer.heap = undefined;
}
