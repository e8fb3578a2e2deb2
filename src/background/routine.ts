/* Which timers `doze` puts to sleep, and until when. These functions only read the page's record. */
import { MAX_NESTING, SHORT_DELAY } from '../loop/timer.js';
import type { Timer } from '../loop/timer.js';
import type { AwakeReason } from '../report-port.js';
import { dozeGraceOf, wakeEveryOf } from '../settings.js';
import type { Settings } from '../settings.js';
import { findRecord, likenessOf } from './run-records.js';
import type { RunRecord } from './run-records.js';
import type { Page } from './page.js';

/** Fewer runs may be the first retries of something that will end by itself. */
const ROUTINE_RUNS = 5;
/** A timeout of less than this that no chain has set is a step of some job, not a clock. */
const BRIEF_DELAY = 1000;

/** After this long without a run, the count starts again. */
export const longGapOf = (settings: Settings): number => 2 * wakeEveryOf(settings);

/** `doze` by name, as opposed to following the page's policy. */
export const hasOwnPolicy = (timer: Timer): boolean => timer.traits.background !== undefined;

/** A timeout or an interval that means a time, and not "soon". */
export function isClocked({ kind, delay }: Timer): boolean {
  return kind === 'interval' || (kind === 'timeout' && delay > SHORT_DELAY);
}

/** For a timer that follows the page: why it is not routine, however often it repeats. */
export function exemptionOf(timer: Timer, settings: Settings): AwakeReason | undefined {
  if (!isClocked(timer)) return 'short delay';
  if (timer.delay >= wakeEveryOf(settings)) return 'long delay';
  if (timer.kind === 'interval') return undefined;
  if (timer.followsMessage === true) return 'message';
  // Its own level is one more than that of the callback which set it.
  const isInChain = timer.nesting > MAX_NESTING + 1;
  return timer.delay >= BRIEF_DELAY || isInChain ? undefined : 'under a second';
}

export function hasRepeated(
  { runs, firstRunAt, lastRunAt }: RunRecord,
  settings: Settings,
): boolean {
  return runs >= ROUTINE_RUNS && lastRunAt - firstRunAt >= dozeGraceOf(settings);
}

export function isHeartbeat(timer: Timer, { dozing }: Page): boolean {
  return findRecord(dozing.records, likenessOf(timer))?.isHeartbeat === true;
}

/** For a timer under `doze`. Unset if it is routine. */
export function whyNotRoutine(timer: Timer, page: Page): AwakeReason | undefined {
  const { settings, dozing, leftAt, modes } = page;
  if (hasOwnPolicy(timer)) {
    if (!isClocked(timer)) return 'short delay';
    return timer.deadline < leftAt + dozeGraceOf(settings) ? 'grace' : undefined;
  }
  const record = findRecord(dozing.records, likenessOf(timer));
  if (record?.isHeartbeat === true) return 'heartbeat';
  if (modes.length > 0) return 'background mode';
  const exemption = exemptionOf(timer, settings);
  if (exemption !== undefined) return exemption;
  if (record === undefined || timer.deadline - record.lastRunAt >= longGapOf(settings)) {
    return 'too few runs';
  }
  if (hasRepeated(record, settings)) return undefined;
  if (record.hasWritten === true) return 'write';
  return record.runs < ROUTINE_RUNS ? 'too few runs' : 'grace';
}

/** For a routine timer, the time before which it may not fire. */
export function routineWakeUp(timer: Timer, { settings, dozing }: Page): number {
  const { wokeAt, startedAt } = dozing;
  // All that was due at the last wake-up is a part of it.
  if (wokeAt !== undefined && timer.deadline <= wokeAt) return -Infinity;
  return (wokeAt ?? startedAt!) + wakeEveryOf(settings);
}
