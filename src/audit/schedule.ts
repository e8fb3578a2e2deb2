/* When the audit counts. A window that missed a wake-up of `doze`, or the browser's own throttling, would flatter us. */
import { dozeGraceOf, wakeEveryOf } from '../timers/settings.js';
import { SLICE_LENGTH } from './page/protocol.js';
import type { Settings } from './page/protocol.js';

const MINUTE = 60_000;
const DEFAULT_PERIODS = 2.5;
/** Chromium throttles a hidden page only after ten seconds, and chains of timers reach its limit later. */
const EARLIEST_START = 12_000;
const THROTTLING_MARGIN = 7000;

/** In ms after hiding. */
export interface Schedule {
  /** The steady state is from here to the end. */
  steadyFrom: number;
  end: number;
  wakeEvery: number;
}

/** Chromium's own is a minute. A shorter grace brings it forward, so that a quick audit is still fair. */
export function throttlingDelayFor(settings: Settings): number {
  return Math.min(Math.max(dozeGraceOf(settings), 1000), MINUTE);
}

/** The steady state is whole periods of `wakeEvery`. The audit lasts longer than asked if it must. */
export function planSchedule(
  settings: Settings,
  throttlesAfter: number,
  hidden = DEFAULT_PERIODS * wakeEveryOf(settings),
): Schedule {
  const [grace, wakeEvery] = [dozeGraceOf(settings), wakeEveryOf(settings)];
  // Routine starts a little after the grace, and first wakes a period later.
  const earliest = Math.max(
    grace + wakeEvery / 2,
    throttlesAfter + THROTTLING_MARGIN,
    EARLIEST_START,
  );
  const periods = Math.max(Math.floor(hidden / wakeEvery - 0.5), 1);
  // Timers are counted by the second.
  const length = Math.ceil((periods * wakeEvery) / SLICE_LENGTH) * SLICE_LENGTH;
  const steadyFrom = Math.max(grace + hidden - length, earliest);
  return { steadyFrom, end: steadyFrom + length, wakeEvery };
}
