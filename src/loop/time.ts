export const TIME_STEP = 2 ** -29;
/** At this size, the last bit of a number is one step. */
const ROUNDING = 2 ** 23;

/**
 * Rounds a time to a whole number of steps. Sums of such times are exact, so stopping a countdown
 * cannot break a tie between deadlines.
 */
export function roundTime(time: number): number {
  return time + ROUNDING - ROUNDING;
}

/** A native delay wraps after this many milliseconds. */
export const MAX_DELAY = 2 ** 31 - 1;
