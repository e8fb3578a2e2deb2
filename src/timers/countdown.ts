/* What moves a deadline: a countdown that is stopped, and a computer that slept. */
import { Math } from '../host/builtins.js';
import type { Timer } from './timer.js';

/** A wall clock that gains less than this on the monotonic one is noise, not a sleep. */
const MIN_SYSTEM_SLEEP = 50;

/** Where the timer's deadline has moved to by `now`. */
export function currentDeadline(timer: Timer, now: number): number {
  const { deadline, stoppedAt, wallLead, timing } = timer;
  // Equal times left must give equal deadlines, or an error of floating point would order them.
  if (stoppedAt !== undefined) return now + Math.round((deadline - stoppedAt) * 1e6) / 1e6;
  if (wallLead === undefined) return deadline;
  const slept = timing.host.wallNow() - now - wallLead;
  return slept > MIN_SYSTEM_SLEEP ? deadline - Math.round(slept) : deadline;
}

/** Notes what `currentDeadline` will count from, for a deadline that is up to date. */
export function restartCountdown(timer: Timer, now: number, isStopped: boolean): void {
  if (isStopped) timer.stoppedAt = now;
  else if (timer.stoppedAt !== undefined) timer.stoppedAt = undefined;
  if (timer.traits.clock === 'wall') timer.wallLead = timer.timing.host.wallNow() - now;
}
