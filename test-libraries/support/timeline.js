/* All times in this suite are seconds, counted for each tab from when it was hidden. */

export const END = Number(process.env.HIDDEN_SECONDS || 260);

/** Routine wakes at about 121 and 181 s, so work that starts now and wrongly dozes is 50 s late. */
export const LATE = END / 2;

/** By now the page dozes, and Chromium throttles intensively. Ticks are counted from here on. */
export const ASLEEP = (END * 80) / 260;

/** The default of `doze`. */
export const WAKE_EVERY = 60;

export function isOnceAMinute(runs) {
  return Math.abs(runs - (END - ASLEEP) / WAKE_EVERY) <= 1;
}
