/* Adds up counts by place, in bounded memory. */
import { readCallSites } from './call-site.js';
import type { Past } from './past-runs.js';
import { addPaths, nameOfPath } from './paths.js';
import { remember } from './remember.js';
import type { Counts, Place, ReportSource } from './types.js';

const MAX_LISTED = 50;
/** With more places than this, the cheaper half is added to the rest. */
const MAX_KEPT = 200;
/** With more timers than this, their counts so far are added to their places. */
const MAX_TIMERS = 2000;
/** Rough processor time in ms, beyond the callback's own, by which sources are put in order. */
const RUN_COST = 1;
const REQUEST_COST = 10;

export const REST = '(the rest)';

const NOTHING: Counts = { runs: 0, busy: 0, requests: 0, heldFor: 0, cancelled: 0 };

export interface Tally {
  add(place: Place, counts: Partial<Counts>): void;
  /** The costliest first. */
  list(): ReportSource[];
}

export interface TimerTally extends Pick<Tally, 'list'> {
  add(place: Place, counts: Partial<Counts>, past: Past): void;
}

interface Entry {
  place: Place;
  counts: Counts;
}

const lineOf = remember((origin) => readCallSites(origin)[0]?.location ?? '');

/** The same for a place under any policy. */
export function keyOf({ origin, kind, scope, label, name, period }: Place): string {
  return JSON.stringify([kind, scope, label, name, period, origin && lineOf(origin)]);
}

/** A place has a source for each policy, and for each set of requests that its timers make. */
function sourceKeyOf(place: Place, { paths = [] }: Partial<Counts>): string {
  return [keyOf(place), place.policy, place.pattern, ...paths.map(nameOfPath).sort()].join('\n');
}

function costOf({ busy, runs, cancelled, requests }: Counts): number {
  return busy + RUN_COST * (runs + cancelled) + REQUEST_COST * requests;
}

function addCounts(total: Counts, counts: Partial<Counts>): Counts {
  const { runs = 0, busy = 0, requests = 0, heldFor = 0, cancelled = 0 } = counts;
  const { paths, otherWrites } = counts;
  return {
    runs: total.runs + runs,
    busy: total.busy + busy,
    requests: total.requests + requests,
    heldFor: Math.max(total.heldFor, heldFor),
    cancelled: total.cancelled + cancelled,
    paths: paths ? addPaths(total.paths, paths) : total.paths,
    otherWrites: otherWrites ? (total.otherWrites ?? 0) + otherWrites : total.otherWrites,
  };
}

function addTo(old: Entry | undefined, place: Place, counts: Partial<Counts>): Entry {
  // Only a run says why its timer was awake.
  const isNews = old === undefined || (counts.runs ?? 0) > 0;
  return { place: isNews ? place : old.place, counts: addCounts(old?.counts ?? NOTHING, counts) };
}

/** JSON would drop the fields that are unset, so a report has none. */
function toSource(place: Place, counts: Counts): ReportSource {
  const [busy, heldFor] = [Math.round(counts.busy * 10) / 10, Math.round(counts.heldFor)];
  const fields = Object.entries({ ...place, ...counts, busy, heldFor });
  return Object.fromEntries(
    fields.filter(([, value]) => value !== undefined),
  ) as unknown as ReportSource;
}

export function createTally(): Tally {
  let entries = new Map<string, Entry>();
  let rest: Counts | undefined;

  function keepCostliest(count: number): void {
    const sorted = [...entries].sort(
      ([, a], [, b]) => costOf(b.counts) - costOf(a.counts) || b.counts.heldFor - a.counts.heldFor,
    );
    for (const [, { counts }] of sorted.splice(count)) rest = addCounts(rest ?? NOTHING, counts);
    entries = new Map(sorted);
  }

  return {
    add(place, counts) {
      if (place.kind === undefined) {
        rest = addCounts(rest ?? NOTHING, counts);
        return;
      }
      const key = sourceKeyOf(place, counts);
      const old = entries.get(key);
      if (old === undefined && entries.size === MAX_KEPT) keepCostliest(MAX_KEPT / 2);
      entries.set(key, addTo(old, place, counts));
    },

    list() {
      keepCostliest(MAX_LISTED);
      const listed = Array.from(entries.values(), ({ place, counts }) => toSource(place, counts));
      return rest === undefined ? listed : [...listed, toSource({ name: REST }, rest)];
    },
  };
}

/**
 * A timer shows its requests, and takes their policy, only after some runs. So its counts are kept
 * apart, and go to the source that it belongs to in the end.
 */
export function createTimerTally(): TimerTally {
  const tally = createTally();
  const open = new Map<Past, Entry>();

  function close(past: Past): void {
    const { place, counts } = open.get(past)!;
    open.delete(past);
    tally.add(place, counts);
  }

  const closeAll = (): void => open.forEach((_, past) => close(past));

  return {
    add(place, counts, past) {
      const last = open.get(past)?.place;
      const isNamed = past.pattern !== undefined;
      const hasOtherPolicy = last?.policy !== place.policy && !isNamed;
      if (last && last !== place && (hasOtherPolicy || keyOf(last) !== keyOf(place))) close(past);
      else if (!last && open.size === MAX_TIMERS) closeAll();
      const entry = addTo(open.get(past), place, counts);
      // `busy` comes with the place as the run began.
      const isNews = isNamed && !('busy' in counts);
      open.set(past, isNews ? { ...entry, place } : entry);
    },
    list() {
      closeAll();
      return tally.list();
    },
  };
}
