/* All times in this suite are seconds, counted for each tab from when it was hidden. */

const FULL_STAY = 260;

export const END = Number(process.env.HIDDEN_SECONDS || FULL_STAY);

/** Then a stay may end before `doze` or throttling has begun, and is too short to compare counts. */
export const IS_SHORTENED = END < FULL_STAY;

/** By now Chromium throttles intensively. Ticks and requests are counted from here on. */
export const THROTTLED = (END * 80) / FULL_STAY;

/** Work that starts now meets that throttling, and has time to end. */
export const LATE = END / 2;
