/* All times in this suite are seconds, counted for each tab from when it was hidden. */

export const END = Number(process.env.HIDDEN_SECONDS || 260);

/** By now Chromium throttles intensively. Ticks and requests are counted from here on. */
export const THROTTLED = (END * 80) / 260;

/** Work that starts now meets that throttling, and has time to end. */
export const LATE = END / 2;
