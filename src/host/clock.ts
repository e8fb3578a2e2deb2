import { Math } from './builtins.js';
import type { Host } from './host.js';

/** A longer native delay wraps around. */
export const MAX_DELAY = 2 ** 31 - 1;

/** More than any error of floating point, and less than any browser's clock can show. */
export const ROUNDING = 1e-3;

/** A page's clock may be coarse, or stubbed to stand still. A timer that rings also tells the time. */
export interface Clock {
  now(): number;
  /** A native timer that was set for this time has rung. */
  reach(time: number): void;
  /** The latest of those times. */
  reached: number;
}

export function createClock(host: Host): Clock {
  const clock: Clock = {
    now: () => Math.max(host.now(), clock.reached),
    reach: (time) => void (clock.reached = Math.max(clock.reached, time)),
    reached: -Infinity,
  };
  return clock;
}

/** Native delays lose their fraction, which would make a timer early. */
export const delayUntil = (time: number, now: number): number =>
  Math.min(Math.max(Math.ceil(time - now - ROUNDING), 0), MAX_DELAY);

/** The first time after `now` that is one or more periods after `start`. */
export function nextOnGrid(start: number, period: number, now: number): number {
  return start + period * Math.max(Math.ceil((now + ROUNDING - start) / period), 1);
}
