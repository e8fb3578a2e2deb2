/*
 * What the timers of a hidden page have done. Timers are alike when they have the same kind, delay
 * and callback text, and those that are alike share a record.
 *
 * The records are in two generations. A full or old generation pushes the one before it out, so a
 * record lasts while its timers keep running. A timer whose record has gone is simply awake again.
 */
import { createDictionary, Object } from '../builtins.js';
import type { Timer } from '../loop/timer.js';
import { max } from '../math.js';

const GENERATION_SIZE = 1000;
/** With a short `wakeEvery`, a heartbeat's record must still last from one beat to the next. */
const MIN_GENERATION_AGE = 120_000;

export interface RunRecord {
  /** Since the last write or long gap. */
  runs: number;
  firstRunAt: number;
  lastRunAt: number;
  isHeartbeat: boolean;
  hasWritten?: true;
}

type Generation = Record<string, RunRecord | undefined>;

export interface RunRecords {
  newer: Generation;
  older: Generation;
  newerCount: number;
  newerSince: number;
}

export function createRunRecords(): RunRecords {
  return { newer: createDictionary(), older: createDictionary(), newerCount: 0, newerSince: 0 };
}

/** It is worked out once for each timer. A callback's own `toString` may be anything. */
export function likenessOf(timer: Timer): string {
  return (timer.likeness ??= `${timer.kind} ${timer.delay} ${Object.toString.call(timer.callback)}`);
}

export const findRecord = ({ newer, older }: RunRecords, likeness: string): RunRecord | undefined =>
  newer[likeness] ?? older[likeness];

/** Returns the record, which is made if need be. Unused, it lasts for `lifetime` at least. */
export function useRecord(
  records: RunRecords,
  likeness: string,
  now: number,
  lifetime: number,
): RunRecord {
  const record = findRecord(records, likeness) ?? {
    runs: 0,
    firstRunAt: now,
    lastRunAt: now,
    isHeartbeat: false,
  };
  const isOld = now - records.newerSince > max(lifetime, MIN_GENERATION_AGE);
  if (isOld || records.newerCount === GENERATION_SIZE) {
    Object.assign(records, createRunRecords(), { older: records.newer, newerSince: now });
  }
  if (records.newer[likeness] === undefined) records.newerCount++;
  return (records.newer[likeness] = record);
}
