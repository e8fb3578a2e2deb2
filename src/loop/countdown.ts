/* What moves a deadline: a countdown that is stopped, and a computer that slept. */
import type { Clock } from '../host/host.js';
import { round } from '../math.js';
import type { Ruling, Timer } from './timer.js';

/** A wall clock that gains less than this on the monotonic one is noise, not a sleep. */
export const MIN_SYSTEM_SLEEP = 50;
/** No event reports a sleep. Looking this often leaves room to fire within a second of waking. */
export const WALL_CHECK_INTERVAL = 900;

/** Where the timer's deadline has moved to by `now`. */
export function currentDeadline(timer: Timer, clock: Clock, now: number): number {
  const { deadline, stoppedAt, wallLead } = timer;
  if (stoppedAt !== undefined) return deadline + (now - stoppedAt);
  if (wallLead === undefined) return deadline;
  const slept = clock.wallNow() - now - wallLead;
  return slept > MIN_SYSTEM_SLEEP ? deadline - round(slept) : deadline;
}

/** For a timer whose deadline is up to date: notes what `currentDeadline` will count from. */
export function startCountdown(timer: Timer, ruling: Ruling, clock: Clock, now: number): void {
  if (!ruling.countsDown) timer.stoppedAt = now;
  else if (timer.stoppedAt !== undefined) timer.stoppedAt = undefined;
  if (timer.traits.clock === 'wall') timer.wallLead = clock.wallNow() - now;
}
