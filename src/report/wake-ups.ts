/*
 * A browser does not report its wake-ups. Timers share one when each was due by the end of the one
 * before, and follows it closely.
 */
import type { TimerFacts } from './port.js';

/** Milliseconds. A busy browser may put other tasks between two timers of one wake-up. */
const LONGEST_GAP = 20;
/** Milliseconds. Firefox and WebKit round their clocks, and a native timer may be a little early by them. */
const CLOCK_ERROR = 2;

export interface WakeUpCounter {
  /** For the loop's own alarm, or for a timer that fires. */
  isNewWakeUp(now: number, timer?: TimerFacts): boolean;
  noteEnd(now: number): void;
}

export function createWakeUpCounter(): WakeUpCounter {
  let awakeUntil = -Infinity;
  return {
    isNewWakeUp(now, timer) {
      // Whatever set an immediate or an idle callback had woken the page.
      if (timer !== undefined && timer.kind !== 'timeout' && timer.kind !== 'interval')
        return false;
      const fellDueAsleep = timer !== undefined && now - timer.dueFor > awakeUntil + CLOCK_ERROR;
      const isNew = fellDueAsleep || now - awakeUntil > LONGEST_GAP;
      if (isNew) awakeUntil = now;
      return isNew;
    },
    noteEnd(now) {
      awakeUntil = now;
    },
  };
}
