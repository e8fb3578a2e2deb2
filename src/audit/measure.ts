/* Adds up one run's log. */
import { createTally } from '../report/tally.js';
import type { Report, ReportSource } from '../report/types.js';
import type { BackgroundPolicy } from '../timers/settings.js';
import type { Log, LoggedRequest } from './log.js';
import type { Slice } from './page/protocol.js';

const MINUTE = 60_000;

/** On the wall clock. The steady state starts and ends on a whole second. */
export interface Times {
  hiddenAt: number;
  steadyAt: number;
  endAt: number;
}

export interface Measures {
  /** Of the whole time hidden. */
  report: Report;
  /** The rest are counts in the steady state. */
  wakeUps: number;
  sources: ReportSource[];
  requests: LoggedRequest[];
}

export function perMinute(count: number, { steadyAt, endAt }: Times): number {
  return Math.round((10 * count * MINUTE) / (endAt - steadyAt)) / 10;
}

function addUp(slices: Slice[]): Pick<Report, 'wakeUps' | 'awake' | 'sources'> {
  const tally = createTally();
  for (const { sources } of slices) for (const source of sources) tally.add(source, source);
  return {
    wakeUps: slices.reduce((sum, { wakeUps }) => sum + wakeUps, 0),
    awake: [...new Set(slices.flatMap(({ awake }) => awake))],
    sources: tally.list(),
  };
}

export function measure(
  { slices, requests }: Pick<Log, 'slices' | 'requests'>,
  policy: BackgroundPolicy,
  { hiddenAt, steadyAt, endAt }: Times,
): Measures {
  const isSteady = ({ at }: { at: number }): boolean => at >= steadyAt && at < endAt;
  const { wakeUps, sources } = addUp(slices.filter(isSteady));
  return {
    report: { hiddenFor: endAt - hiddenAt, policy, ...addUp(slices) },
    wakeUps,
    sources,
    requests: requests.filter(isSteady),
  };
}

/** A request's method and path. The host is named only if it is not the page's. */
export function nameRequest(
  { method, url }: { method?: string; url: string },
  pageUrl: string,
): string {
  const { host, pathname } = new URL(url);
  // Such a segment is an id or a session, which differs from one request or run to the next.
  const path = pathname.replace(/\/(\d+|(?=[\w-]*\d)[\w-]{16,})(?=\/|$)/g, '/:id');
  const address = host === new URL(pageUrl).host ? path : host + path;
  return method === undefined ? address : `${method} ${address}`;
}

export function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}
