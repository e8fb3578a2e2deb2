/* What the earlier runs of a timer, and of those that it continues, tell of it. */
import type { RunRecord } from '../background/runs.js';
import type { Timer } from '../timers/timer.js';
import type { Place } from './types.js';

/** The core keeps only two runs. Timers that continue one another share one of these. */
export interface Past {
  /** Whether one run set it and others like it. */
  readonly wasOneOfSeveral: boolean;
  /** The last pattern that its requests matched. */
  pattern?: string;
  hasWritten?: boolean;
}

/** It must be asked at each run and request. `taken` is the pattern whose policy the timer has. */
export function pastOf(timer: Timer, pasts: WeakMap<Timer, Past>, taken?: string): Past {
  const { record } = timer;
  const lastRun = record?.lastRun;
  const continued = record?.timers.size === 1 ? lastRun?.timer : undefined;
  const past: Past = pasts.get(timer) ??
    (continued && pasts.get(continued)) ?? { wasOneOfSeveral: !!record && !continued };
  past.pattern = taken ?? lastRun?.named?.pattern ?? past.pattern;
  past.hasWritten ||= lastRun?.didMore === 'write';
  pasts.set(timer, past);
  return past;
}

/** For a timer that made a named request and, as the core has decided, did not take its policy. */
export function whyNotTaken(record: RunRecord, past: Past): Place['awakeBecause'] {
  const { isHeartbeat, timers, lastRun, runBefore } = record;
  const more = [lastRun?.didMore, runBefore?.didMore];
  if (isHeartbeat) return 'heartbeat';
  if (timers.size > 1) return 'several timers';
  if (more.includes('write')) return 'write';
  if (more.includes('request')) return 'other requests';
  if (runBefore) return 'polls on some runs';
  return past.wasOneOfSeveral ? 'several timers' : 'too few runs';
}
