import { realm } from '../builtins.js';
import { ceil, max } from '../math.js';
import type { Host } from './host.js';
import { document, readDocument } from './platform.js';

/** Where there are no animation frames, as in shared and service workers. */
export const FALLBACK_FRAME_LENGTH = 16;
/** Leaves a timer room to fire within a second of the computer's waking. */
export const WALL_CHECK_INTERVAL = 900;
/** An ordinary clock, rounded to a millisecond, is never this far behind a timer that rings. */
const ORDINARY_LAG = 2.5;
/** No privacy setting rounds more coarsely. A clock that is further behind has stood still. */
const MAX_LAG = 100;

function bindClock(owner: { now(): number } | undefined): (() => number) | undefined {
  const now = owner?.now;
  // Engines compile a `call` of their clock better than a bound copy.
  const isClock = typeof now === 'function' && typeof now.call(owner) === 'number';
  return isClock ? () => now.call(owner) : undefined;
}

const monotonicAtLoad = bindClock(realm.performance);
const wallAtLoad = bindClock(realm.Date);

/** An event is stamped by the same clock as `performance.now()`. */
function readEventClock(): number {
  return readDocument('createEvent')!.call(document, 'Event').timeStamp;
}

/** The page's clocks as they are now, or the best that is left where it has taken their names. */
export function takeClocks(): Pick<Host, 'now' | 'wallNow'> {
  const wallNow = bindClock(realm.Date) ?? wallAtLoad;
  const now =
    bindClock(realm.performance) ?? monotonicAtLoad ?? (document ? readEventClock : wallNow!);
  return { now, wallNow: wallNow ?? now };
}

/**
 * Against fingerprinting, a browser may round its clock to a frame or more, while its timers stay
 * fine. Once that shows, a timer that rings also tells the time.
 */
export function refineClock(
  readClock: Host['now'],
  setNativeTimer: Host['setTimer'],
): Pick<Host, 'now' | 'setTimer'> & { isCoarse(): boolean } {
  let isCoarse = false;
  let lastRing = 0;
  const now = (): number => (isCoarse ? max(readClock(), lastRing) : readClock());

  function hearRing(time: number): void {
    const lag = time - readClock();
    if (lag > MAX_LAG + ORDINARY_LAG) return;
    if (lag > ORDINARY_LAG) isCoarse = true;
    if (isCoarse) lastRing = max(lastRing, time);
  }

  return {
    now,
    isCoarse: () => isCoarse,
    setTimer(callback, delay) {
      // Native delays lose their fraction, and a ring that is early would be wasted.
      const wholeDelay = ceil(delay);
      const ringsAt = now() + wholeDelay;
      return setNativeTimer(() => {
        hearRing(ringsAt);
        callback();
      }, wholeDelay);
    },
  };
}
