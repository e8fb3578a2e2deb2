/* What one tab of a shared poll makes of the others' news, and what it tells them. */
import { callAndReport, reportToPage } from './page.js';
import { HEAD_START } from './pace.js';
import type { Pace } from './pace.js';
import type { Plan } from './state.js';
import type { News, Result } from './tabs.js';

export interface Sharing<Value> {
  /** A copy of the last value, which the page's code has never had in its hands. */
  readonly last: Result<Value> | undefined;
  /** Returns the copy, or nothing if the value cannot be sent. */
  keep(result: Result<Value>): Result<Value> | undefined;
  notePeer(): void;
  /** This tab's plan after a run of its own. */
  afterOwnRun(plan: Plan): Plan;
  /** This tab's plan after another's run. `current` has the time that was left. */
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
    if (result !== undefined) callAndReport(pace.learnFrom, result.value);
    if (failures > 0 || result === undefined) return delay;
    return isRepeat === true && pace.rest < Infinity ? Math.min(delay, pace.rest) : pace.rest;
  }

  const sharing = {
    last: undefined as Result<Value> | undefined,

    keep(result: Result<Value>) {
      try {
        return (sharing.last = structuredClone(result));
      } catch (cause) {
        const message = `frame-timers: the value of "${name}" cannot be cloned for other tabs. Return plain data.`;
        return void reportToPage(new TypeError(message, { cause }));
      }
    },

    notePeer: () => void (hasPeers = true),

    afterOwnRun(plan: Plan) {
      failuresSinceOwn = plan.failures > 0 ? 0 : undefined;
      return { ...plan, delay: plan.delay + standBack() };
    },

    afterNews(news: News<Value>, current: Plan) {
      const { round, failures, isRetryAfter, isRefresh, isRepeat } = news;
      const isFailure = failures > 0 && isRepeat !== true;
      // Otherwise a tab that fails each time its user refreshes would keep putting off the others.
      if (isFailure && isRefresh === true && isRetryAfter !== true) return { ...current, round };
      if (isFailure && failuresSinceOwn !== undefined) failuresSinceOwn++;
      return { round, failures, isRetryAfter, delay: delayAfter(news) + HEAD_START + standBack() };
    },
  };
  return sharing;
}
