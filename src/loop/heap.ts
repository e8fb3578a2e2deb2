/*
 * A binary min-heap of timers, by deadline and then by creation. Each timer knows its index, so a
 * cancelled one leaves at once, in O(log n), and holds no memory until its deadline.
 */
import type { Timer } from './timer.js';

function precedes(a: Timer, b: Timer): boolean {
  return a.deadline < b.deadline || (a.deadline === b.deadline && a.serial < b.serial);
}

function place(heap: Timer[], timer: Timer, index: number): void {
  heap[index] = timer;
  timer.heapIndex = index;
}

/** Moves the hole at `index` up until `timer` fits in it, and returns where it then is. */
function raiseHole(heap: Timer[], timer: Timer, index: number): number {
  while (index > 0) {
    const parent = (index - 1) >> 1;
    if (precedes(heap[parent]!, timer)) break;
    place(heap, heap[parent]!, index);
    index = parent;
  }
  return index;
}

function lowerHole(heap: Timer[], timer: Timer, index: number): number {
  for (let child = 2 * index + 1; child < heap.length; child = 2 * index + 1) {
    if (child + 1 < heap.length && precedes(heap[child + 1]!, heap[child]!)) child++;
    if (precedes(timer, heap[child]!)) break;
    place(heap, heap[child]!, index);
    index = child;
  }
  return index;
}

export function heapInsert(heap: Timer[], timer: Timer): void {
  place(heap, timer, raiseHole(heap, timer, heap.length));
}

export function heapRemove(heap: Timer[], timer: Timer): void {
  const last = heap.pop()!;
  if (last === timer) return;
  const raised = raiseHole(heap, last, timer.heapIndex);
  place(heap, last, raised < timer.heapIndex ? raised : lowerHole(heap, last, raised));
}
