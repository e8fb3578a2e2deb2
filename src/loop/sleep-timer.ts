import type { Cancel, Host } from '../host/host.js';
import { min } from '../math.js';
import { MAX_DELAY } from './time.js';

/** A wake-up that would come too early is left alone until it is this near. */
const NEAR = 50;

/** One native timer. */
export interface SleepTimer {
  /**
   * Makes sure of a wake-up at `time`; `Infinity` cancels it. One that is earlier, and still far,
   * stays: that saves a native clear and set for most calls of a debounce.
   */
  wakeAt(time: number, now: number): void;
  /** Makes sure of a wake-up between now and `time`. */
  wakeBy(time: number, now: number): void;
  cancel(): void;
}

export function createSleepTimer(setTimer: Host['setTimer'], onWake: () => void): SleepTimer {
  let wakesAt = Infinity;
  let cancelNative: Cancel | undefined;

  function wake(): void {
    cancelNative = undefined;
    wakesAt = Infinity;
    onWake();
  }

  function move(time: number, now: number): void {
    cancelNative?.();
    cancelNative = time < Infinity ? setTimer(wake, min(time - now, MAX_DELAY)) : undefined;
    wakesAt = time;
  }

  return {
    wakeAt(time, now) {
      const mayStay = wakesAt < time && time < Infinity && wakesAt - now > NEAR;
      if (time !== wakesAt && !mayStay) move(time, now);
    },
    wakeBy(time, now) {
      if (wakesAt > time || wakesAt < now) move(time, now);
    },
    cancel: () => move(Infinity, 0),
  };
}
