import { Object, realm } from '../builtins.js';
import { ceil, max } from '../math.js';
import type { Host } from './host.js';
import { currentDocument, document, Event, isNative, readDocument } from './platform.js';

/** Where there are no animation frames, as in shared and service workers. */
export const FALLBACK_FRAME_LENGTH = 16;
/** An ordinary clock, rounded to a millisecond, is never this far behind a timer that fires. */
const ORDINARY_LAG = 2.5;
/** No privacy setting rounds more coarsely. A clock that is further behind has stood still. */
const MAX_LAG = 100;

type HasClock = { now(): number } | undefined;

function bindClock(owner: HasClock, now = owner?.now): (() => number) | undefined {
  // Engines compile a `call` of their clock better than a bound copy.
  const isClock = typeof now === 'function' && typeof now.call(owner) === 'number';
  return isClock ? () => now.call(owner) : undefined;
}

function bindNativeClock(): (() => number) | undefined {
  const { performance } = realm;
  const now = performance && Object.getPrototypeOf(performance)?.now;
  try {
    // The text of a bound function or a proxy says `[native code]` too, but lacks the name.
    return isNative(now) && /now\(/.test(now) ? bindClock(performance, now) : undefined;
  } catch {
    // It is an object that only inherits from the real one.
    return undefined;
  }
}

const nativeAtLoad = bindNativeClock();
const monotonicAtLoad = bindClock(realm.performance);
const wallAtLoad = bindClock(realm.Date);

/** An event is stamped by the same clock as `performance.now()`. */
function readEventClock(): number {
  if (document === undefined) return new Event!('').timeStamp;
  return readDocument('createEvent')!.call(currentDocument(), 'Event').timeStamp;
}

/** A browser's own monotonic clock. A stub of `performance.now` may stand still. */
export function takeEngineClock(): (() => number) | undefined {
  return nativeAtLoad ?? (document || Event ? readEventClock : undefined);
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
 * fine. Once that shows, a timer that fires also tells the time.
 */
export function refineClock(
  readClock: Host['now'],
  setNativeTimer: Host['setTimer'],
): Pick<Host, 'now' | 'setTimer'> {
  let isCoarse = false;
  let lastWakeUp = 0;
  const now = (): number => (isCoarse ? max(readClock(), lastWakeUp) : readClock());

  function hearWakeUp(time: number): void {
    const lag = time - readClock();
    if (lag > MAX_LAG + ORDINARY_LAG) return;
    if (lag > ORDINARY_LAG) isCoarse = true;
    if (isCoarse) lastWakeUp = max(lastWakeUp, time);
  }

  return {
    now,
    setTimer(callback, delay) {
      // Native delays lose their fraction, and a wake-up that is early would be wasted.
      const wholeDelay = ceil(delay);
      const wakesAt = now() + wholeDelay;
      return setNativeTimer(() => {
        hearWakeUp(wakesAt);
        callback();
      }, wholeDelay);
    },
  };
}
