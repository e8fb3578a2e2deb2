/* Rates and periods. */
import type { Call, Run } from './run.js';

const MINUTE = 60_000;
/** A browser wakes a hidden page no more often than this. */
const SHORTEST_PERIOD = 1000;
/** Requests that are closer than this are of one wake-up. */
const BURST = 300;
/** Chromium slows a timer from its fifth run on, at the earliest. */
const UNTHROTTLED_GAPS = 3;

export const nameOf = ({ method, pattern }: Pick<Call, 'method' | 'pattern'>): string =>
  `${method} ${pattern}`;

export const isSteady = ({ at }: { at: number }, run: Run): boolean =>
  at >= run.steadyAt && at < run.shownAt;

export const isHidden = ({ at }: { at: number }, run: Run): boolean => at >= 0 && at < run.shownAt;

export function perMinute(count: number, { steadyAt, shownAt }: Run): number {
  return Math.round((10 * count * MINUTE) / (shownAt - steadyAt)) / 10;
}

export function wakeUpRate(run: Run): number {
  const steady = run.wakeUps.filter((second) => isSteady(second, run));
  return perMinute(
    steady.reduce((sum, { count }) => sum + count, 0),
    run,
  );
}

/** Of all its requests, or of those with one name. */
export function requestRate(run: Run, name?: string): number {
  const calls = run.calls.filter((call) => isSteady(call, run) && (!name || nameOf(call) === name));
  return perMinute(new Set(calls.map(({ request }) => request)).size, run);
}

/** The times between those that are not of one wake-up. */
export function gapsOf(items: { at: number }[]): number[] {
  return items
    .slice(1)
    .map(({ at }, index) => at - items[index]!.at)
    .filter((gap) => gap > BURST);
}

/** The pace that they asked for, before the browser slowed them. */
export function periodOf(items: { at: number }[]): number {
  const first = gapsOf(items).slice(0, UNTHROTTLED_GAPS);
  return Math.max(first.sort((a, b) => a - b)[(first.length - 1) >> 1] ?? 0, SHORTEST_PERIOD);
}

/** Whether they once paused for far longer than their period, while the page was hidden. */
export function wasSlowed(items: { at: number }[], run: Run): boolean {
  const gaps = gapsOf([...items.filter((item) => isHidden(item, run)), { at: run.shownAt }]);
  return gaps.some((gap) => gap > 2 * periodOf(items) + SHORTEST_PERIOD);
}
