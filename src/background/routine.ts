/* Which timers `doze` puts to sleep, and until when. These functions only read the page's record. */
import { MAX_NESTING, SHORT_DELAY } from '../loop/timer.js';
import type { Timer } from '../loop/timer.js';
import { max } from '../math.js';
import type { Settings } from '../settings.js';
import { findLike, likenessOf } from './likes.js';
import type { Like } from './likes.js';
import type { Page } from './page.js';

const MINUTE = 60_000;
/** Fewer runs may be the first retries of something that will end by itself. */
const ROUTINE_RUNS = 5;
/** A timeout of less than this that no chain has set is a step of some job, not a clock. */
const BRIEF_DELAY = 1000;

export const wakeEveryOf = (settings: Settings): number => settings.wakeEvery ?? MINUTE;

const graceOf = (settings: Settings): number => settings.grace ?? MINUTE;

/** After this long without a run, the count starts again. */
export const longGapOf = (settings: Settings): number => 2 * wakeEveryOf(settings);

/** `doze` by name, as opposed to following the page's policy. */
export const isNamed = (timer: Timer): boolean => timer.traits.background !== undefined;

/** A timeout or an interval that means a time, and not "soon". */
export function isClocked({ kind, delay }: Timer): boolean {
  return kind === 'interval' || (kind === 'timeout' && delay > SHORT_DELAY);
}

/** For a timer that follows the page. */
export function mayBeRoutine(timer: Timer, settings: Settings): boolean {
  if (!isClocked(timer) || timer.delay >= wakeEveryOf(settings)) return false;
  if (timer.kind === 'interval') return true;
  // Its own level is one more than that of the callback which set it.
  const isInChain = timer.nesting > MAX_NESTING + 1;
  return timer.followsMessage !== true && (timer.delay >= BRIEF_DELAY || isInChain);
}

export function hasRepeated({ runs, firstRunAt, lastRunAt }: Like, settings: Settings): boolean {
  return runs >= ROUTINE_RUNS && lastRunAt - firstRunAt >= graceOf(settings);
}

export function isHeartbeat(timer: Timer, { dozing }: Page): boolean {
  return !isNamed(timer) && findLike(dozing.likes, likenessOf(timer))?.isHeartbeat === true;
}

/** When the timer became routine, as far as that decides the first wake-up. Unset if it is not. */
function routineSince(timer: Timer, page: Page): number | undefined {
  const { settings, dozing, leftAt, modes } = page;
  if (isNamed(timer)) {
    const graceEnd = leftAt + graceOf(settings);
    return isClocked(timer) && timer.deadline >= graceEnd ? max(graceEnd, timer.setAt) : undefined;
  }
  if (modes.length > 0 || !mayBeRoutine(timer, settings)) return undefined;
  const like = findLike(dozing.likes, likenessOf(timer));
  if (like === undefined || like.isHeartbeat || !hasRepeated(like, settings)) return undefined;
  return timer.deadline - like.lastRunAt < longGapOf(settings) ? dozing.startedAt : undefined;
}

/** For a routine timer, the time before which it may not fire. Unset for any other. */
export function routineWakeUp(timer: Timer, page: Page): number | undefined {
  const since = routineSince(timer, page);
  if (since === undefined) return undefined;
  const { wokeAt } = page.dozing;
  // All that was due at the last wake-up is a part of it.
  if (wokeAt !== undefined && timer.deadline <= wokeAt) return -Infinity;
  return (wokeAt ?? since) + wakeEveryOf(page.settings);
}
