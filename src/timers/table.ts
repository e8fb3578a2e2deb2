/* The pending timers of one host, by handle. As in a browser, only timeouts and intervals share numbers. */
import { Object, Set } from '../host/builtins.js';
import { wasClearedNatively } from './native-timer.js';
import type { Timer } from './timer.js';
import type { Timing } from './timing.js';

/** The table is searched for timers that were cleared behind our back each time that it has doubled. */
export const FIRST_SWEEP = 64;
/** Twice as long as Chromium, which throttles only some timeouts, lets others pass them. */
const MAX_OVERTAKING = 120_000;

export function removeFromTable(timer: Timer): void {
  const table = timer.timing.tables[timer.kind];
  if (table.get(timer.handle) === timer) table.delete(timer.handle);
  timer.traits.scope?.timers.delete(timer);
}

export function addToTable(timer: Timer): void {
  const { timing } = timer;
  timing.tables[timer.kind].set(timer.handle, timer);
  timer.traits.scope?.timers.add(timer);
  if (timing.tables.timeout.size < timing.sweepsAt) return;
  for (const other of timing.tables.timeout.values()) {
    // The page knows only the first native timer. Timeouts ring in order, so if far later ones have
    // passed that, it has been cleared.
    const isOnFirst =
      other.nativeKind === 'timeout' && +(other.nativeHandle as number) === other.handle;
    const wasPassed = isOnFirst && timing.clock.reached - other.ringsAt > MAX_OVERTAKING;
    if (wasPassed || wasClearedNatively(other)) removeFromTable(other);
  }
  timing.sweepsAt = FIRST_SWEEP + 2 * timing.tables.timeout.size;
}

export const isLive = (timer: Timer): boolean =>
  !timer.timing.host.isGone() && !wasClearedNatively(timer);

export function timersOf({ tables }: Timing): Timer[] {
  return [...new Set(Object.values(tables))].flatMap((table) => [...table.values()]).filter(isLive);
}
