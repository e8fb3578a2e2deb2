/* What a timer's earlier runs tell of why it has stayed awake. */
import type { RunRecord } from '../background/runs.js';
import type { Timer } from '../timers/timer.js';
import type { Place } from './types.js';

/** What a record has shown and may no longer show: it keeps only two runs. */
interface Past {
  pattern?: string;
  hasWritten?: boolean;
}

const pasts = new WeakMap<RunRecord, Past>();
/** Timers that have shared a record. They part as the first of them runs. */
const wereSeveral = new WeakSet<Timer>();

function pastOf(record: RunRecord): Past {
  const past = pasts.get(record) ?? {};
  past.pattern = record.lastRun?.named?.pattern ?? past.pattern;
  past.hasWritten ||= record.lastRun?.didMore === 'write';
  if (record.timers.size > 1) for (const timer of record.timers) wereSeveral.add(timer);
  pasts.set(record, past);
  return past;
}

/** The last pattern that the record's requests have matched. It must be asked at each run and request. */
export const lastPatternOf = (record: RunRecord): string | undefined => pastOf(record).pattern;

export const hasWritten = (record: RunRecord): boolean => pastOf(record).hasWritten === true;

export function whyNotTaken(record: RunRecord): Place['awakeBecause'] {
  const { isHeartbeat, timers, lastRun, runBefore } = record;
  if (isHeartbeat) return 'heartbeat';
  if (timers.size > 1) return 'several timers';
  const more = [lastRun?.didMore, runBefore?.didMore];
  if (more.includes('write')) return 'write';
  if (more.includes('request')) return 'other requests';
  if (runBefore) return 'polls on some runs';
  return wereSeveral.has(lastRun?.timer as Timer) ? 'several timers' : 'too few runs';
}
