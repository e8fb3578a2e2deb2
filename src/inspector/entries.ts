import type { PendingTimer } from '../timers/pending.js';
import type { Group } from './groups.js';

/** One row of the table. A row keeps its key, and so its element, from one snapshot to the next. */
export type Entry =
  | { type: 'group'; key: string; group: Group; isOpen: boolean }
  | { type: 'stack'; key: string; stack: string }
  | { type: 'timer'; key: string; timer: PendingTimer };

/** The rows from `start` up to `end`, and how many there are in all. Only those are made. */
export function listEntries(
  groups: readonly Group[],
  openKeys: ReadonlySet<string>,
  start: number,
  end: number,
): { entries: Entry[]; total: number } {
  const entries: Entry[] = [];
  let total = 0;
  const takeRow = (): boolean => total++ >= start && total <= end;

  for (const group of groups) {
    const { key, stack, timers } = group;
    const isOpen = openKeys.has(key);
    if (takeRow()) entries.push({ type: 'group', key, group, isOpen });
    if (!isOpen) continue;
    if (stack.length > 0 && takeRow()) {
      entries.push({ type: 'stack', key: `stack ${key}`, stack: timers[0]!.origin! });
    }
    for (const timer of timers.slice(Math.max(start - total, 0), Math.max(end - total, 0))) {
      entries.push({ type: 'timer', key: `#${timer.handle}`, timer });
    }
    total += timers.length;
  }
  return { entries, total };
}

/** Puts `groups` in the order that `previous` had, with new ones last. */
export function keepOrder(groups: Group[], previous: readonly Group[]): Group[] {
  const ranks = new Map(previous.map(({ key }, rank) => [key, rank]));
  const rankOf = ({ key }: Group): number => ranks.get(key) ?? ranks.size;
  return groups.sort((a, b) => rankOf(a) - rankOf(b));
}
