import type { PendingTimer } from '../timers/pending.js';
import type { Source } from './sources.js';

/** One row of the table. A row keeps its key, and so its element, from one snapshot to the next. */
export type Entry =
  | { type: 'source'; key: string; source: Source; isOpen: boolean }
  | { type: 'stack'; key: string; stack: string }
  | { type: 'timer'; key: string; timer: PendingTimer };

/** Timers of different kinds may have the same handle. */
export const keyOfTimer = ({ kind, handle }: PendingTimer): string => `${kind} #${handle}`;

/** The rows from `start` up to `end`, and how many there are in all. Only those are made. */
export function listEntries(
  sources: readonly Source[],
  openKeys: ReadonlySet<string>,
  start: number,
  end: number,
): { entries: Entry[]; total: number } {
  const entries: Entry[] = [];
  let total = 0;
  const takeRow = (): boolean => total++ >= start && total <= end;

  for (const source of sources) {
    const { key, stack, timers } = source;
    const isOpen = openKeys.has(key);
    if (takeRow()) entries.push({ type: 'source', key, source, isOpen });
    if (!isOpen) continue;
    if (stack.length > 0 && takeRow()) {
      entries.push({ type: 'stack', key: `stack ${key}`, stack: timers[0]!.origin! });
    }
    for (const timer of timers.slice(Math.max(start - total, 0), Math.max(end - total, 0))) {
      entries.push({ type: 'timer', key: keyOfTimer(timer), timer });
    }
    total += timers.length;
  }
  return { entries, total };
}

/** Puts `sources` in the order that `previous` had, with new ones last. */
export function keepOrder(sources: Source[], previous: readonly Source[]): Source[] {
  const ranks = new Map(previous.map(({ key }, rank) => [key, rank]));
  const rankOf = ({ key }: Source): number => ranks.get(key) ?? ranks.size;
  return sources.sort((a, b) => rankOf(a) - rankOf(b));
}
