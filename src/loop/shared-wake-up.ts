/*
 * A wake-up costs far more than a callback, so timers share one where they can. It is at the last
 * deadline that every earlier timer's tolerance allows, which for a lone timer is its own.
 */
import { Math } from '../host/builtins.js';
import type { Timer } from '../timers/timer.js';

interface SharedWakeUp {
  readonly wakeAt: number;
  /** When the first tolerance runs out. */
  readonly latestAt: number;
}

export function findSharedWakeUp(heap: readonly Timer[]): SharedWakeUp {
  const times: number[] = [];
  let latestAt = Infinity;

  /** No timer in a heap is earlier than its parent, so a branch ends at the first that is too late. */
  function search(index: number): void {
    const timer = heap[index];
    if (!timer || timer.dueAt > latestAt) return;
    times.push(timer.dueAt);
    if (timer.dueAt === latestAt) return;
    latestAt = Math.min(latestAt, timer.latestAt!);
    search(2 * index + 1);
    search(2 * index + 2);
  }

  search(0);
  const later = (last: number, time: number): number =>
    time <= latestAt ? Math.max(last, time) : last;
  return { wakeAt: times.reduce(later, times[0] ?? Infinity), latestAt };
}
