/* How long a poll waits after a value, after a failure, and for other tabs. */
import { check, isDuration } from '../timers/rules.js';
import type { Rule } from '../timers/rules.js';
import type { PollOptions } from './options.js';
import type { Plan } from './state.js';

/** Stands in for an interval of 0, which cannot double, and for one that is not known yet. */
const SECOND = 1000;
/** Up to this share is taken off at random, so that clients which failed together do not return together. */
const JITTER = 0.2;
/** The other tabs let the one that ran last go first, so that they seldom contend. */
export const HEAD_START = 50;
/** With no `timeout`, another tab's run may take at least this long. */
const LONGEST_RUN = 30_000;

const INTERVAL_RESULT: Rule = [
  'a finite number >= 0, or false',
  (value) => value === false || isDuration(value),
];

export interface Pace<Value> {
  /** The last interval that was a number. */
  readonly period: number;
  /** The wait after a success. It is `Infinity` for a poll that waits for `refresh()`. */
  readonly rest: number;
  /** Asks `interval`, and throws what that throws. */
  learnFrom(value?: Value): void;
  afterFailure(error: unknown, failures: number): Pick<Plan, 'delay' | 'isRetryAfter'>;
  /** How long to wait for a run of another tab's, before taking it for hung. */
  longestRun(): number;
  /** What a tab whose own run failed adds to its wait, so that the others try first. */
  standBack(failuresSinceOwn: number): number;
}

/** A missing header that is read as a number gives 0. */
function readRetryAfter(error: unknown): number | undefined {
  try {
    const { retryAfter } = error as { retryAfter?: unknown };
    return isDuration(retryAfter) && retryAfter > 0 ? retryAfter : undefined;
  } catch {
    // Anything can be thrown.
    return undefined;
  }
}

export function createPace<Value>({
  interval,
  maxInterval,
  timeout,
}: PollOptions<Value>): Pace<Value> {
  const base = (): number => (pace.period > 0 ? pace.period : SECOND);
  const longestWait = (): number => maxInterval ?? 10 * base();

  const pace = {
    period: SECOND,
    rest: SECOND,

    learnFrom(value?: Value) {
      const result = typeof interval === 'function' ? interval(value as Value) : interval;
      check("interval's result", result, INTERVAL_RESULT);
      pace.rest = result === false ? Infinity : (pace.period = result);
    },

    afterFailure(error: unknown, failures: number) {
      const retryAfter = readRetryAfter(error);
      if (retryAfter === undefined) {
        const doubled = Math.min(base() * 2 ** failures, longestWait());
        return { delay: Math.max(doubled * (1 - JITTER * Math.random()), pace.period) };
      }
      // A server's `Retry-After` is in seconds, and may have been passed on as it was.
      const least = failures > 1 ? Math.min(base(), SECOND) : 0;
      return { delay: Math.max(retryAfter, least), isRetryAfter: true };
    },

    longestRun: () =>
      timeout === undefined ? Math.max(longestWait(), LONGEST_RUN) : timeout + HEAD_START,

    // A hidden tab's timer may be a second late. The tab that failed longest ago goes first.
    standBack: (failuresSinceOwn: number) =>
      (Math.min(base(), SECOND) + 2 * HEAD_START) / (failuresSinceOwn + 1),
  };
  return pace;
}
