/*
 * A debounce on a stream of events clears and sets a timer in each, and the loop would choose the
 * same wait every time. Once that shows, it stops choosing while the sleep timer is to ring first.
 * The price is one needless ring, if such a stream ends with a clear.
 */
import { countQueued, deadlineOf, firstTimer } from './deadline-queue.js';
import { isPlainPage } from './plain-page.js';
import type { LoopState } from './state.js';
import { TIME_STEP } from './time.js';
import type { Timer } from './timer.js';
import type { WakeUps } from './wake-ups.js';

/** This many rounds in a row, which leave as many timers as they found, make a stream. */
const MIN_ROUNDS = 8;
/** A longer pause, in milliseconds, ends it. */
const MAX_PAUSE = 100;

export interface DebounceWatch {
  /** To be called before a wait is chosen outside a turn. */
  noteRound(now: number): void;
  /** Whether the wait can stay as it is without this timer, which is still queued. */
  absorbsClear(timer: Timer): boolean;
  /** Whether the wait can stay as it is with this timer, which was just queued. */
  absorbsSet(timer: Timer): boolean;
}

export function createDebounceWatch(
  state: LoopState,
  sleepTimer: WakeUps['sleepTimer'],
): DebounceWatch {
  let rounds = 0;
  let lastRoundAt = -Infinity;
  let queued = 0;

  const isUnchanged = (): boolean => countQueued(state) === queued && isPlainPage(state);

  /** The ring must not be for this timer, nor wait for its gesture. */
  function isPartOfStream(timer: Timer, now: number): boolean {
    return (
      rounds >= MIN_ROUNDS &&
      timer.cancelOwnTimer === undefined &&
      sleepTimer.mayStay(deadlineOf(timer), now) &&
      isUnchanged()
    );
  }

  /** A ring that is past the first deadline may have been put off for a timer of the stream. */
  const keepsNoneWaiting = (): boolean =>
    queued === 1 || sleepTimer.mayStay(deadlineOf(firstTimer(state)) + TIME_STEP, lastRoundAt);

  return {
    noteRound(now) {
      const followsPause = now - lastRoundAt > MAX_PAUSE;
      // The page may have cleared our native timer meanwhile, and nothing would have told us.
      if (followsPause) sleepTimer.cancel();
      // A needless ring would move virtual time.
      rounds = followsPause || state.host.isVirtual || !isUnchanged() ? 0 : rounds + 1;
      queued = countQueued(state);
      lastRoundAt = now;
    },

    absorbsClear: (timer) => isPartOfStream(timer, lastRoundAt) && keepsNoneWaiting(),

    absorbsSet(timer) {
      const { setAt } = timer;
      if (setAt - lastRoundAt > MAX_PAUSE || !isPartOfStream(timer, setAt)) return false;
      lastRoundAt = setAt;
      return true;
    },
  };
}
