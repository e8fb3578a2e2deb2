/* Rates and periods. */
import { groupBy } from './group-by.js';
import { remember } from './remember.js';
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

export const callsByName = remember((run: Run) => groupBy(run.calls, nameOf));

export const callsOf = (run: Run, name: string): Call[] => callsByName(run).get(name) ?? [];

/** How long it may take a poll of this period to make its next request. */
export const turnOf = (period: number): number => period + Math.max(period / 4, 1500);

/** Whether the page was watched for that long after its return. */
export const seesNextTurn = (period: number, run: Run): boolean =>
  run.endAt - run.shownAt >= turnOf(period);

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
  const calls = (name ? callsOf(run, name) : run.calls).filter((call) => isSteady(call, run));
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
  return gaps.some((gap) => gap > 1.5 * periodOf(items) + 3 * SHORTEST_PERIOD);
}
