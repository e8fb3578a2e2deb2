import type { Cancel, Host } from '../host/host.js';
import { SHORT_DELAY } from './timer.js';

/** Native delays wrap at 2^31. */
const MAX_DELAY = 2e9;
/** A ring that would come too early is left alone until it is this near. */
const NEAR = 50;
/** A native interval that is later than this has drifted, and is replaced. */
const MAX_LATENESS = 1.5;
/** Many rings are dear to move, and a wake-up that is further off than this saves little by them. */
const FREQUENT = 1000;
const DENSE_BATCH = 8;

/** One native wake-up. */
export interface SleepTimer {
  /**
   * Makes sure of a ring at `time`; `Infinity` cancels it. A ring that is earlier, and still far,
   * stays: that saves a native clear and set for most calls of a debounce. Each ring has room for
   * one callback, so if `dueCount` timers share the moment, they may get a ring each. `period` is
   * that of the interval which is due then, if one is.
   */
  ringAt(time: number, now: number, dueCount?: number, period?: number): void;
  /** Whether a ring is set that comes before `time`, and is still far. */
  mayStay(time: number, now: number): boolean;
  /** Whether more rings are to follow the last at once. */
  isRinging(): boolean;
  /** Makes sure of a ring between now and `time`. */
  ringBy(time: number, now: number): void;
  cancel(): void;
}

type Timers = Pick<Host, 'setTimer' | 'setRepeatingTimer' | 'ringsWorthATask'>;

/**
 * A page with one interval wakes at an even pace. Setting a native timer for each wake-up would then
 * cost as much as all the rest of our work, so one native interval rings for as long as it is on time.
 */
export function createSleepTimer(
  { setTimer, setRepeatingTimer, ringsWorthATask = 1 }: Timers,
  onRing: (isFirst: boolean) => void,
): SleepTimer {
  let ringsAt = Infinity;
  let cancelNative: Cancel | undefined;
  /** The time that the last ring was for. */
  let lastRing = -Infinity;
  /** The period of the native timer, or 0 if it rings once. */
  let pace = 0;
  /** For the rings that follow the first. */
  let cancelsOfExtras: Cancel[] = [];

  function ring(): void {
    lastRing = ringsAt;
    ringsAt = Infinity;
    if (pace === 0) cancelNative = undefined;
    onRing(true);
  }

  function ringAgain(): void {
    cancelsOfExtras.shift();
    onRing(false);
  }

  function cancel(): void {
    if (cancelsOfExtras.length > 0) {
      for (const cancelExtra of cancelsOfExtras) cancelExtra();
      cancelsOfExtras = [];
    }
    cancelNative?.();
    ringsAt = Infinity;
    cancelNative = undefined;
    pace = 0;
  }

  function addExtras(dueCount: number, delay: number): void {
    if (dueCount > ringsWorthATask || delay > FREQUENT) return;
    // A ring comes a little late, and where timers are dense, more of them are due by then.
    const rings = dueCount < DENSE_BATCH ? dueCount : dueCount + (dueCount >> 1);
    while (cancelsOfExtras.length < rings - 1) cancelsOfExtras.push(setTimer(ringAgain, delay));
  }

  function startPace(period: number): void {
    cancel();
    if (period !== (period | 0) || period <= SHORT_DELAY) return;
    cancelNative = setRepeatingTimer?.(ring, period);
    if (cancelNative !== undefined) pace = period;
  }

  function move(time: number, now: number, dueCount = 1, period = 0): void {
    const hasRungOnTime = ringsAt === Infinity && now >= lastRing && now - lastRing <= MAX_LATENESS;
    const keepsPace = hasRungOnTime && dueCount === 1 && period > 0 && time - lastRing === period;
    if (!keepsPace) cancel();
    else if (pace !== period) startPace(period);
    const delay = time - now < MAX_DELAY ? time - now : MAX_DELAY;
    cancelNative ??= setTimer(ring, delay);
    if (dueCount > 1) addExtras(dueCount, delay);
    ringsAt = time;
  }

  const mayStay = (time: number, now: number): boolean => ringsAt < time && ringsAt - now > NEAR;

  return {
    cancel,
    mayStay,
    isRinging: () => ringsAt === Infinity && cancelsOfExtras.length > 0,
    ringAt(time, now, dueCount, period) {
      if (time === Infinity) return cancel();
      const mustMove = time < ringsAt || (time > ringsAt && !mayStay(time, now));
      if (mustMove) move(time, now, dueCount, period);
    },
    ringBy(time, now) {
      if (ringsAt > time || ringsAt < now) move(time, now);
    },
  };
}
