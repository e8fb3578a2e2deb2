/** Stands in for an interval of 0, which cannot double, and for one that is not known yet. */
export const FALLBACK_INTERVAL = 1000;
/** Up to this share is taken off at random, so that clients which failed together do not return together. */
const JITTER = 0.2;

export function backOff(interval: number, failures: number, maxInterval?: number): number {
  const base = interval > 0 ? interval : FALLBACK_INTERVAL;
  const doubled = Math.min(base * 2 ** failures, maxInterval ?? 10 * base);
  return Math.max(doubled * (1 - JITTER * Math.random()), interval);
}
