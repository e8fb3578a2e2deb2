/* When the audit counts. A window that missed a wake-up of `doze`, or the browser's own throttling, would flatter us. */
import { dozeGraceOf, wakeEveryOf } from '../timers/settings.js';
import type { Flags } from './flags.js';
import { turnOf } from './measure.js';
import { SLICE_LENGTH } from './page/protocol.js';
import type { Settings } from './page/protocol.js';
import { findPolls, matcherFor } from './polls.js';
import type { Run, Times } from './run.js';

const MINUTE = 60_000;
const DEFAULT_PERIODS = 2.5;
/** Chromium throttles a hidden page only after ten seconds, and chains of timers reach its limit later. */
const EARLIEST_START = 12_000;
const THROTTLING_MARGIN = 7000;
/** Two runs differ by up to the first, and a retry's jitter seldom by more than the second. */
const LEEWAY_RANGE = [2500, 15_000] as const;

export type Schedule = Omit<Times, 'endAt'>;

/** Chromium's own is a minute. A shorter grace brings it forward, so that a quick audit is still fair. */
export function throttlingDelayFor(settings: Settings): number {
  return Math.min(Math.max(dozeGraceOf(settings), 1000), MINUTE);
}

/** Chromium's wake-ups are a minute apart, and much that goes wrong takes longer than that. */
export const isTooShort = ({ steadyAt, shownAt }: Schedule): boolean =>
  shownAt - steadyAt < MINUTE || shownAt < 2 * MINUTE;

const roundUp = (time: number, step: number): number => Math.ceil(time / step) * step;

/** The steady state is whole periods of `wakeEvery`. The audit lasts longer than asked if it must. */
export function planSchedule(flags: Flags, own: Settings = {}): Schedule {
  // Only flags can shorten it, and not the page's own settings.
  const grace = flags.settings.grace ?? Math.max(dozeGraceOf(own), MINUTE);
  const wakeEvery = flags.settings.wakeEvery ?? roundUp(MINUTE, wakeEveryOf(own));
  const { hidden = DEFAULT_PERIODS * wakeEvery, maxRequests, maxWakeUps } = flags;
  // Routine starts a little after the grace, and first wakes a period later.
  const earliest = Math.max(
    grace + wakeEvery / 2,
    throttlingDelayFor(flags.settings) + THROTTLING_MARGIN,
    EARLIEST_START,
  );
  const periods = Math.max(Math.floor(hidden / wakeEvery - 0.5), 1);
  // Less than a minute would count one wake-up a minute as several.
  const least = (maxRequests ?? maxWakeUps) === undefined ? 0 : roundUp(MINUTE, wakeEvery);
  const length = roundUp(Math.max(periods * wakeEvery, least), SLICE_LENGTH);
  const steadyAt = roundUp(Math.max(grace + hidden - length, earliest), SLICE_LENGTH);
  const leeway = Math.min(Math.max(wakeEvery / 4, LEEWAY_RANGE[0]), LEEWAY_RANGE[1]);
  return { steadyAt, shownAt: steadyAt + length, leeway };
}

/** After the return, a run goes on until each poll that may be held has had its next turn, if that is soon. */
export function planEnd(run: Run, { settings }: Flags): number {
  const findGiven = matcherFor(settings.requests, run);
  const turns = findPolls(run)
    .filter(
      ({ policy, pattern, period }) => (policy ?? findGiven(pattern)) && period < 1.1 * MINUTE,
    )
    .map(({ period }) => turnOf(period));
  return run.shownAt + Math.max(run.leeway, ...turns) + SLICE_LENGTH;
}
