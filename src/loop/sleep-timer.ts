import { abs, min, round } from '../math.js';
import type { Cancel, Host } from '../host/host.js';
import { SHORT_DELAY } from './timer.js';

/** Native delays wrap at 2^31. */
const MAX_DELAY = 2e9;
/** A ring that would come too early is left alone until it is this near. */
const NEAR = 50;
/** A native interval that is later than this has drifted, and is replaced. */
const MAX_LATENESS = 1.5;
/** Times that differ by less than this are the same. */
const HAIR = 1e-3;

/** One native wake-up. */
export interface SleepTimer {
  /**
   * Makes sure of a ring at `time`; `Infinity` cancels it. A ring that is earlier, and still far,
   * stays: that saves a native clear and set for most calls of a debounce. Each ring has room for
   * one callback, so a few timers that share the moment may get a ring each.
   */
  ringAt(time: number, now: number, rings?: number): void;
  /** Whether a ring is set that comes before `time`, and is still far. */
  mayStay(time: number, now: number): boolean;
  /** Whether more rings are to follow the last at once. */
  isRinging(): boolean;
  /** Makes sure of a ring between now and `time`. */
  ringBy(time: number, now: number): void;
  cancel(): void;
}

/**
 * A page with one interval wakes at an even pace. Setting a native timer for each wake-up would then
 * cost as much as all the rest of our work, so one native interval rings for as long as it is on time.
 */
export function createSleepTimer(
  { setTimer, setRepeatingTimer }: Pick<Host, 'setTimer' | 'setRepeatingTimer'>,
  onRing: (isFirst: boolean) => void,
): SleepTimer {
  let ringsAt = Infinity;
  let cancelNative: Cancel | undefined;
  /** The time that the last ring was for, and how long after the one before it that was. */
  let lastRing = -Infinity;
  let lastGap = 0;
  let isRepeating = false;
  /** For the rings that follow the first. */
  let cancelsOfExtras: Cancel[] = [];

  function ring(): void {
    lastGap = ringsAt - lastRing;
    lastRing = ringsAt;
    ringsAt = Infinity;
    if (!isRepeating) cancelNative = undefined;
    onRing(true);
  }

  function ringAgain(): void {
    cancelsOfExtras.shift();
    onRing(false);
  }

  function cancelExtras(): void {
    if (cancelsOfExtras.length === 0) return;
    for (const cancelExtra of cancelsOfExtras) cancelExtra();
    cancelsOfExtras = [];
  }

  function cancel(): void {
    cancelExtras();
    cancelNative?.();
    ringsAt = Infinity;
    cancelNative = undefined;
    isRepeating = false;
  }

  function keepsPace(time: number, now: number): boolean {
    const isEven = abs(time - lastRing - lastGap) < HAIR && abs(lastGap - round(lastGap)) < HAIR;
    const isOnTime = now >= lastRing && now - lastRing <= MAX_LATENESS;
    return (
      ringsAt === Infinity && isEven && isOnTime && lastGap > SHORT_DELAY && lastGap < MAX_DELAY
    );
  }

  function move(time: number, now: number, rings = 1): void {
    cancelExtras();
    const delay = min(time - now, MAX_DELAY);
    if (rings === 1 && keepsPace(time, now))
      cancelNative ??= setRepeatingTimer?.(ring, round(lastGap));
    else cancel();
    isRepeating = cancelNative !== undefined;
    cancelNative ??= setTimer(ring, delay);
    while (cancelsOfExtras.length < rings - 1) cancelsOfExtras.push(setTimer(ringAgain, delay));
    ringsAt = time;
  }

  const mayStay = (time: number, now: number): boolean => ringsAt < time && ringsAt - now > NEAR;

  return {
    cancel,
    mayStay,
    isRinging: () => ringsAt === Infinity && cancelsOfExtras.length > 0,
    ringAt(time, now, rings) {
      if (time === Infinity) return cancel();
      if (time !== ringsAt && !mayStay(time, now)) move(time, now, rings);
    },
    ringBy(time, now) {
      if (ringsAt > time || ringsAt < now) move(time, now);
    },
  };
}
