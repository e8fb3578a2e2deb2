/*
 * A binary min-heap of timers. Each timer knows its index, so a cancelled one leaves at once, in
 * O(log n), and holds no memory until its deadline.
 */

export interface HeapItem {
  readonly dueAt: number;
  /** Items that are put off to one time keep the order of their deadlines. */
  readonly deadline: number;
  readonly serial: number;
  /** Only the heap uses it. */
  heapIndex?: number;
}

export function precedes(a: HeapItem, b: HeapItem): boolean {
  return (a.dueAt - b.dueAt || a.deadline - b.deadline || a.serial - b.serial) < 0;
}

/** Moves the hole at `index` up until `timer` fits in it, and puts it there. */
function raise(heap: HeapItem[], timer: HeapItem, index: number): void {
  while (index > 0) {
    const parentIndex = (index - 1) >> 1;
    const parent = heap[parentIndex]!;
    if (precedes(parent, timer)) break;
    heap[index] = parent;
    parent.heapIndex = index;
    index = parentIndex;
  }
  heap[index] = timer;
  timer.heapIndex = index;
}

export function heapInsert(heap: HeapItem[], timer: HeapItem): void {
  raise(heap, timer, heap.length);
}

/**
 * The timer nearly always belongs at the bottom. So the hole goes all the way down first, which
 * takes one comparison a level and not two.
 */
function fillHole(heap: HeapItem[], timer: HeapItem, hole: number): void {
  const { length } = heap;
  for (let index = 2 * hole + 1; index < length; index = 2 * hole + 1) {
    if (index + 1 < length && precedes(heap[index + 1]!, heap[index]!)) index++;
    const child = heap[index]!;
    heap[hole] = child;
    child.heapIndex = hole;
    hole = index;
  }
  raise(heap, timer, hole);
}

export function heapRemove(heap: HeapItem[], timer: HeapItem): void {
  const last = heap.pop()!;
  if (last !== timer) fillHole(heap, last, timer.heapIndex!);
}

export const heapHas = (heap: HeapItem[], item: HeapItem): boolean =>
  heap[item.heapIndex!] === item;
