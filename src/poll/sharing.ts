/* What one tab of a shared poll makes of the others' news, and what it tells them. */
import { callAndReport, reportToPage } from './page.js';
import { HEAD_START } from './pace.js';
import type { Pace } from './pace.js';
import type { Plan } from './state.js';
import type { News, Result } from './tabs.js';

export interface Sharing<Value> {
  /** For a new tab: a copy of the last value, which the page's code has never had in its hands. */
  readonly last: Result<Value> | undefined;
  /** The round of the last value, even if that has been forgotten. */
  readonly lastRound: number;
  /** Returns the copy, or nothing if the value cannot be sent. */
  keep(result: Result<Value>): Result<Value> | undefined;
  /** After a failure, which may mean that the user has signed out, no new tab gets the value. */
  forget(): void;
  notePeer(): void;
  /** This tab's plan after a run of its own. */
  afterOwnRun(plan: Plan): Plan;
  /** Learns the interval from the news's value, and returns that result unless it is too old. */
  accept(news: News<Value>): Result<Value> | undefined;
  /** This tab's plan after accepted news. `current` has the time that was left. */
  afterNews(news: News<Value>, current: Plan): Plan;
}

export function createSharing<Value>(name: string, pace: Pace<Value>): Sharing<Value> {
  let hasPeers = false;
  /** Set while this tab's last run is a failure. */
  let failuresSinceOwn: number | undefined;

  const standBack = (): number =>
    hasPeers && failuresSinceOwn !== undefined ? pace.standBack(failuresSinceOwn) : 0;

  /** Each tab's own `interval` counts, so that a wrong one stops no other tab. */
  function delayAfter({ failures, delay, result, isRepeat }: News<Value>): number {
    if (failures > 0 || result === undefined) return delay;
    return isRepeat === true && pace.rest < Infinity ? Math.min(delay, pace.rest) : pace.rest;
  }

  const sharing = {
    last: undefined as Result<Value> | undefined,
    lastRound: 0,

    keep(result: Result<Value>) {
      sharing.forget();
      sharing.lastRound = result.round;
      try {
        return (sharing.last = structuredClone(result));
      } catch (cause) {
        const message = `frame-timers: the value of "${name}" cannot be cloned for other tabs. Return plain data.`;
        return void reportToPage(new TypeError(message, { cause }));
      }
    },

    forget: (): void => (sharing.last = undefined),

    notePeer: () => void (hasPeers = true),

    afterOwnRun(plan: Plan) {
      failuresSinceOwn = plan.failures > 0 ? 0 : undefined;
      return { ...plan, delay: plan.delay + standBack() };
    },

    accept({ result, isRepeat }: News<Value>) {
      if (result === undefined) return undefined;
      callAndReport(pace.learnFrom, result.value);
      // An age below 0 means that the clock was set back, and the true one is not known.
      const age = Date.now() - result.at;
      return isRepeat !== true || (age >= 0 && age <= pace.rest) ? result : undefined;
    },

    afterNews(news: News<Value>, current: Plan) {
      const { round, failures, result, isRetryAfter, isRefresh, isRepeat } = news;
      // A new tab that gets no value keeps its own time, unless the server has asked for a wait.
      if (isRepeat === true && result === undefined && isRetryAfter !== true)
        return { round, failures, delay: current.delay };
      const isFailure = failures > 0 && isRepeat !== true;
      // Otherwise a tab that fails each time its user refreshes would keep putting off the others.
      if (isFailure && isRefresh === true && isRetryAfter !== true) return { ...current, round };
      if (isFailure && failuresSinceOwn !== undefined) failuresSinceOwn++;
      return { round, failures, isRetryAfter, delay: delayAfter(news) + HEAD_START + standBack() };
    },
  };
  return sharing;
}
