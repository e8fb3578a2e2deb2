/* Carries out each state that `transition` gives. */
import { disposable } from '../disposable.js';
import type { Disposable } from '../disposable.js';
import { createScope } from '../index.js';
import type { BackgroundPolicy } from '../index.js';
import { check, DURATION, FUNCTION, isDuration } from '../rules.js';
import { createAlarm } from './alarm.js';
import { backOff, FALLBACK_INTERVAL } from './backoff.js';
import { checkPollOptions } from './options.js';
import type { PollOptions } from './options.js';
import { callAndReport, listenToPage, reportToPage } from './page.js';
import { transition } from './state.js';
import type { PollEvent, State } from './state.js';
import { joinTabs } from './tabs.js';
import type { News, Release } from './tabs.js';

export interface PollRun {
  /** Aborted at the `timeout`, and by `stop()`. */
  readonly signal: AbortSignal;
  /** 1, and one more for each failure since the last success. */
  readonly attempt: number;
}

interface PollControls<Value> {
  /** Runs now, or joins the run under way. Resolves to its value. */
  refresh(): Promise<Value>;
  /** Aborts the run under way. Nothing is called afterwards. */
  stop(): void;
}

export type Poll<Value> = PollControls<Value> & Disposable;

/** How long a tab that joins waits to hear from the others. */
const GREETING_TIME = 250;
/** The other tabs let the one that ran last go first, so that they seldom contend. */
const HEAD_START = 50;

/** Runs `task` again and again, one run at a time, and backs off while it fails. */
export function poll<Value>(
  task: (run: PollRun) => Value | PromiseLike<Value>,
  options: PollOptions<Value>,
): Poll<Value> {
  check("poll's task", task, FUNCTION);
  const {
    interval,
    immediate = true,
    maxInterval,
    timeout,
    onValue,
    onError = reportToPage,
    shared,
    clock,
    ...scopeOptions
  } = checkPollOptions(options);
  const scope = createScope({ label: 'poll', ...scopeOptions });
  const alarm = createAlarm(scope, scopeOptions, () => dispatch({ type: 'due' }));
  /** For the timers that a hidden page must not hold. */
  const wakeful = scopeOptions.background === 'run' ? 'run' : 'throttle';
  const timers: number[] = [];
  let state: State = { phase: 'waiting', round: 0, failures: 0, delay: 0 };
  let period = FALLBACK_INTERVAL;
  let last: News<Value>['result'];
  let controller: AbortController | undefined;
  let release: Release | undefined;
  let refreshing: Promise<Value> | undefined;
  let settleRefresh: { resolve(value: Value): void; reject(error: unknown): void } | undefined;

  function dispatch(event: PollEvent): boolean {
    const entered = transition(state, event);
    if (entered === state) return false;
    const endsOwnRun = event.type === 'ended' && state.phase === 'running';
    state = entered;
    const { phase, delay } = entered;
    const abandoned = controller;
    controller = undefined;
    alarm.clear();
    for (const handle of timers.splice(0)) scope.clearTimeout(handle);
    // The news of a run must reach the others before they can find its lock free.
    if (endsOwnRun && release !== undefined) after(HEAD_START, unlock, wakeful);
    else if (phase !== 'running') unlock();

    if (phase === 'waiting') alarm.set({ delay, clock });
    else if (phase === 'running') void run(entered);
    else if (phase === 'claiming') {
      if (tabs !== undefined)
        after(timeout && timeout + HEAD_START, () => dispatch({ type: 'gaveUpOnTab' }));
      void claim(entered);
    }
    abandoned?.abort();
    return true;
  }

  function unlock(): void {
    release?.();
    release = undefined;
  }

  /** The timer ends with the present state. */
  function after(
    delay: number | undefined,
    callback: () => unknown,
    background?: BackgroundPolicy,
  ): void {
    if (delay !== undefined) timers.push(scope.schedule(callback, { delay, background }));
  }

  async function claim(entered: State): Promise<unknown> {
    const grant = (): boolean => dispatch({ type: 'granted' });
    if (tabs === undefined) return grant();
    const lock = await tabs.claim(entered.round);
    if (state !== entered) return lock?.();
    release = lock;
    if (lock !== undefined) return grant();
    return after(Math.min(period / 2, GREETING_TIME) + 5, () => claim(entered));
  }

  async function run(entered: State): Promise<void> {
    const own = (controller = new AbortController());
    // By the time, so that tabs which have not heard each other still agree on what is newer.
    const round = Math.max(entered.round + 1, Date.now());

    function fail(error: unknown): void {
      if (state !== entered) return;
      const failures = entered.failures + 1;
      const retryAfter = (error as { retryAfter?: unknown } | undefined)?.retryAfter;
      // A missing header that is read as a number gives 0.
      const isRetryAfter = isDuration(retryAfter) && retryAfter > 0;
      const delay = isRetryAfter ? retryAfter : backOff(period, failures, maxInterval);
      end({ round, failures, delay, isRetryAfter });
      takeRefresh()?.reject(error);
      callAndReport(onError, error);
    }

    function end(news: News<Value>): void {
      controller = undefined;
      tabs?.tell(news);
      accept(news);
    }

    function onTimeout(): void {
      const error = new DOMException(`The run took over ${timeout} ms.`, 'TimeoutError');
      own.abort(error);
      fail(error);
    }

    after(timeout, onTimeout, wakeful);
    try {
      const value = await task({ signal: own.signal, attempt: entered.failures + 1 });
      if (state !== entered) return;
      callAndReport(learnPeriod, value);
      end({ round, failures: 0, delay: period, result: { value } });
    } catch (error) {
      fail(error);
    }
  }

  function learnPeriod(value?: Value): void {
    const ms = typeof interval === 'function' ? interval(value as Value) : interval;
    check("interval's result", ms, DURATION);
    period = ms;
  }

  function takeRefresh(): typeof settleRefresh {
    const taken = settleRefresh;
    refreshing = settleRefresh = undefined;
    return taken;
  }

  /** For the end of a run, in any tab. */
  function accept({ result, isRepeat, ...plan }: News<Value>): void {
    if (!dispatch({ type: 'ended', plan }) || result === undefined || scope.signal.aborted) return;
    last = result;
    if (isRepeat !== true) takeRefresh()?.resolve(result.value);
    callAndReport(onValue, result.value);
  }

  function onStop(): void {
    dispatch({ type: 'stop' });
    takeRefresh()?.reject(scope.signal.reason);
  }

  function refresh(): Promise<Value> {
    const promise = (refreshing ??= new Promise(
      (resolve, reject) => (settleRefresh = { resolve, reject }),
    ));
    // A failure has `onError`, so the caller is free to ignore it here.
    promise.catch(() => {});
    if (scope.signal.aborted) onStop();
    else dispatch({ type: 'due' });
    return promise;
  }

  const tabs =
    shared === undefined || scope.signal.aborted
      ? undefined
      : joinTabs<Value>(shared, scope.signal, {
          onNews(news) {
            const isAwaited = refreshing !== undefined;
            if (news.round <= state.round) return;
            if (news.result !== undefined) callAndReport(learnPeriod, news.result.value);
            accept({ ...news, delay: news.delay + HEAD_START });
            // That was a failure or an old value, and no answer to `refresh()`.
            if (isAwaited && (news.isRepeat || news.result === undefined))
              dispatch({ type: 'due' });
          },
          onNewcomer: () =>
            tabs!.tell({ ...state, delay: alarm.timeLeft(), result: last, isRepeat: true }),
          onInterrupt: () =>
            dispatch({ type: 'interrupted', delay: Math.max(alarm.timeLeft(), GREETING_TIME) }),
        });

  try {
    learnPeriod();
  } catch {
    // A function of the last value need not have an answer before there is one.
  }
  const firstDelay = tabs === undefined ? 0 : GREETING_TIME;
  alarm.set(immediate ? { delay: firstDelay, background: wakeful } : { delay: period, clock });
  scope.signal.addEventListener('abort', onStop);
  if (!scope.signal.aborted)
    listenToPage('online', () => dispatch({ type: 'online' }), scope.signal);
  return disposable({ refresh, stop: scope.dispose }, scope.dispose);
}
