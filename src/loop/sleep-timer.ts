import { min } from '../math.js';
import type { Cancel, Host } from '../host/host.js';

/** Native delays wrap at 2^31. */
const MAX_DELAY = 2e9;
/** A ring that would come too early is left alone until it is this near. */
const NEAR = 50;

/** One native wake-up. */
export interface SleepTimer {
  /**
   * Makes sure of a ring at `time`; `Infinity` cancels it. A ring that is earlier, and still far,
   * stays: that saves a native clear and set for most calls of a debounce.
   */
  ringAt(time: number, now: number): void;
  /** Makes sure of a ring between now and `time`. */
  ringBy(time: number, now: number): void;
  cancel(): void;
}

export function createSleepTimer(setTimer: Host['setTimer'], onRing: () => void): SleepTimer {
  let ringsAt = Infinity;
  let cancelNative: Cancel | undefined;

  function ring(): void {
    ringsAt = Infinity;
    cancelNative = undefined;
    onRing();
  }

  function cancel(): void {
    cancelNative?.();
    ringsAt = Infinity;
    cancelNative = undefined;
  }

  function move(time: number, now: number): void {
    cancel();
    if (time === Infinity) return;
    ringsAt = time;
    cancelNative = setTimer(ring, min(time - now, MAX_DELAY));
  }

  return {
    cancel,
    ringAt(time, now) {
      const mayStay = ringsAt < time && time < Infinity && ringsAt - now > NEAR;
      if (time !== ringsAt && !mayStay) move(time, now);
    },
    ringBy(time, now) {
      if (ringsAt > time || ringsAt < now) move(time, now);
    },
  };
}
