/* Adds up counts by place, in bounded memory. */
import { readCallSites } from './call-site.js';
import type { Counts, Place, ReportSource } from './types.js';

const MAX_LISTED = 50;
/** With more places than this, the cheaper half is added to the rest. */
const MAX_KEPT = 200;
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

export function keyOf({ origin, kind, scope, label, name, period }: Place): string {
  const [site] = readCallSites(origin?.split('\n', 1)[0] ?? '');
  return JSON.stringify(site ? [kind, scope, site.location] : [kind, scope, label, name, period]);
}

function costOf({ busy, runs, cancelled, requests }: Counts): number {
  return busy + RUN_COST * (runs + cancelled) + REQUEST_COST * requests;
}

function addCounts(total: Counts, counts: Partial<Counts>): Counts {
  const { runs = 0, busy = 0, requests = 0, heldFor = 0, cancelled = 0 } = counts;
  return {
    runs: total.runs + runs,
    busy: total.busy + busy,
    requests: total.requests + requests,
    heldFor: Math.max(total.heldFor, heldFor),
    cancelled: total.cancelled + cancelled,
  };
}

/** JSON would drop the fields that are unset, so a report has none. */
function toSource(place: Place, counts: Counts): ReportSource {
  const fields = Object.entries(place).filter(([, value]) => value !== undefined);
  return {
    ...(Object.fromEntries(fields) as unknown as Place),
    ...counts,
    busy: Math.round(counts.busy * 10) / 10,
    heldFor: Math.round(counts.heldFor),
  };
}

export function createTally(): Tally {
  let entries = new Map<string, { place: Place; counts: Counts }>();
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
      const key = keyOf(place);
      const old = entries.get(key);
      if (old === undefined && entries.size === MAX_KEPT) keepCostliest(MAX_KEPT / 2);
      // A timer takes a pattern's policy during a run, but `busy` comes with the place as the run began.
      const isNews = (counts.runs ?? 0) > 0 || (place.pattern !== undefined && !('busy' in counts));
      entries.set(key, {
        place: isNews || old === undefined ? place : old.place,
        counts: addCounts(old?.counts ?? NOTHING, counts),
      });
    },

    list() {
      keepCostliest(MAX_LISTED);
      const listed = Array.from(entries.values(), ({ place, counts }) => toSource(place, counts));
      return rest === undefined ? listed : [...listed, toSource({ name: REST }, rest)];
    },
  };
}
