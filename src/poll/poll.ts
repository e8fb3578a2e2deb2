/* Carries out each state that `transition` gives. */
import { disposable } from '../timers/disposable.js';
import type { Disposable } from '../timers/disposable.js';
import { createScope } from '../index.js';
import type { BackgroundPolicy } from '../index.js';
import { check, FUNCTION } from '../timers/rules.js';
import { createAlarm } from './alarm.js';
import { createAnswer } from './answer.js';
import { checkPollOptions } from './options.js';
import type { PollOptions } from './options.js';
import { createPace, HEAD_START } from './pace.js';
import { callAndReport, onOnline, reportToPage } from './page.js';
import { createSharing } from './sharing.js';
import { nextRound, transition } from './state.js';
import type { Plan, PollEvent, State } from './state.js';
import { joinTabs } from './tabs.js';
import type { News, Release } from './tabs.js';

export interface PollRun {
  /** Aborted at the `timeout`, by `stop()`, and by a restart. */
  readonly signal: AbortSignal;
  /** 1, and one more for each failure since the last success. */
  readonly attempt: number;
}

interface PollControls<Value> {
  /**
   * Runs now, or joins the run under way, and resolves to its value. With `restart` it aborts that
   * run, and starts another. It ignores any other argument, so it can be an event listener.
   */
  refresh(options: { restart?: boolean } | undefined): Promise<Value>;
  refresh(): Promise<Value>;
  /** Aborts the run under way. Nothing is called afterwards. */
  stop(): void;
}

export type Poll<Value> = PollControls<Value> & Disposable;

/** How long a tab that joins waits to hear from the others. */
const GREETING_TIME = 250;

/** Runs `task` again and again, one run at a time, and backs off while it fails. */
export function poll<Value>(
  task: (run: PollRun) => Value | PromiseLike<Value>,
  options: PollOptions<Value>,
): Poll<Value> {
  check("poll's task", task, FUNCTION);
  const checked = checkPollOptions(options);
  const { immediate = true, timeout, onValue, onError = reportToPage, shared, clock } = checked;
  const { background, label = 'poll', runtime, signal, user } = checked;
  const scope = createScope({ background, label, runtime, signal });
  const alarm = createAlarm(
    { background, label, runtime, signal: scope.signal },
    shared !== undefined,
    () => dispatch({ type: 'due' }),
  );
  const pace = createPace(checked);
  const sharing = createSharing(shared ?? '', pace);
  const answer = createAnswer<Value>();
  /** For the timers that a hidden page must not hold. */
  const unheld = background === 'run' ? 'run' : 'throttle';
  const timers: number[] = [];
  let state: State = { phase: 'waiting', round: 0, failures: 0, delay: 0 };
  let controller: AbortController | undefined;
  let release: Release | undefined;
  /** Until the tab has run or been given a value, a hidden page does not hold it. */
  let isStarting = immediate;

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
    if (endsOwnRun && release !== undefined) after(HEAD_START, unlock, unheld);
    else if (phase !== 'running') unlock();

    abandoned?.abort();
    // One of its listeners may have stopped the poll, or restarted it.
    if (state !== entered) return true;
    if (phase === 'waiting') wait(delay);
    else if (phase === 'running') void run(entered);
    else if (phase === 'claiming') {
      if (tabs !== undefined) after(pace.longestRun(), () => dispatch({ type: 'gaveUpOnTab' }));
      void claim(entered);
    }
    return true;
  }

  function wait(delay: number): void {
    alarm.set({ delay, clock, background: isStarting ? unheld : undefined });
  }

  function unlock(): void {
    release?.();
    release = undefined;
  }

  /** The timer ends with the present state. */
  function after(delay: number, callback: () => unknown, policy?: BackgroundPolicy): void {
    timers.push(scope.schedule(callback, { delay, background: policy }));
  }

  async function claim(entered: State): Promise<unknown> {
    const grant = (): boolean => dispatch({ type: 'granted' });
    if (tabs === undefined) return grant();
    const lock = await tabs.claim(entered.round);
    if (state !== entered) return lock?.();
    release = lock;
    if (lock !== undefined) return grant();
    return after(Math.min(pace.period / 2, GREETING_TIME) + 5, () => claim(entered));
  }

  async function run(entered: State): Promise<void> {
    const own = (controller = new AbortController());
    const round = nextRound(entered);
    const isRefresh = answer.isAwaited();
    isStarting = false;

    function end(plan: Plan): boolean {
      controller = undefined;
      return dispatch({ type: 'ended', plan: sharing.afterOwnRun(plan) });
    }

    function fail(error: unknown): void {
      if (state !== entered) return;
      const failures = entered.failures + 1;
      const plan = { round, failures, ...pace.afterFailure(error, failures) };
      sharing.forget();
      tabs?.tell({ ...plan, isRefresh });
      end(plan);
      answer.reject(error);
      callAndReport(onError, error);
    }

    function succeed(value: Value): void {
      if (state !== entered) return;
      const result = tabs && sharing.keep({ value, round, at: Date.now() });
      callAndReport(pace.learnFrom, value);
      const plan = { round, failures: 0, delay: pace.rest };
      if (result !== undefined) tabs!.tell({ ...plan, result });
      if (end(plan)) deliver(value, true);
    }

    function onTimeout(): void {
      const error = new DOMException(`The run took over ${timeout} ms.`, 'TimeoutError');
      own.abort(error);
      fail(error);
    }

    if (timeout !== undefined) after(timeout, onTimeout, unheld);
    try {
      succeed(await task({ signal: own.signal, attempt: entered.failures + 1 }));
    } catch (error) {
      fail(error);
    }
  }

  function deliver(value: Value, isFresh: boolean): void {
    if (scope.signal.aborted) return;
    if (isFresh) answer.resolve(value);
    callAndReport(onValue, value);
  }

  const currentPlan = (): Plan => ({ ...state, delay: alarm.timeLeft() });

  function onNews(news: News<Value>): void {
    const { round, failures, isRepeat = false } = news;
    sharing.notePeer();
    if (failures > 0 && round > sharing.lastRound) sharing.forget();
    if (round <= state.round || state.isRestart === true) return;
    const wasAwaited = answer.isAwaited();
    const isUnseen = news.result !== undefined && news.result.round > sharing.lastRound;
    if (isUnseen) sharing.keep(news.result);
    const result = sharing.accept(news);
    const isNewValue = isUnseen && result !== undefined;
    if (isNewValue) isStarting = false;
    dispatch({ type: 'ended', plan: sharing.afterNews({ ...news, result }, currentPlan()) });
    if (isNewValue) deliver(result.value, !isRepeat);
    // A failure or an old value is no answer to `refresh()`.
    if (wasAwaited && (isRepeat || !isNewValue)) dispatch({ type: 'due' });
  }

  function onNewcomer(): void {
    sharing.notePeer();
    tabs!.tell({ ...currentPlan(), result: sharing.last, isRepeat: true });
  }

  function onInterrupt(): void {
    // While it is away, the tab does not hear of failures.
    sharing.forget();
    dispatch({ type: 'interrupted', delay: Math.max(alarm.timeLeft(), GREETING_TIME) });
  }

  function onStop(): void {
    dispatch({ type: 'stop' });
    answer.reject(scope.signal.reason);
  }

  function refresh(options?: unknown): Promise<Value> {
    const promise = answer.ask();
    const isRestart = (options as { restart?: unknown } | undefined)?.restart === true;
    if (scope.signal.aborted) onStop();
    else dispatch(isRestart ? { type: 'restart', round: nextRound(state) } : { type: 'due' });
    return promise;
  }

  const tabs =
    shared === undefined || scope.signal.aborted
      ? undefined
      : joinTabs<Value>(shared, user, scope.signal, { onNews, onNewcomer, onInterrupt });

  try {
    pace.learnFrom();
  } catch {
    // A function of the last value need not have an answer before there is one.
  }
  const firstDelay = tabs === undefined ? 0 : GREETING_TIME;
  wait(immediate ? firstDelay : pace.rest);
  scope.signal.addEventListener('abort', onStop);
  if (!scope.signal.aborted) onOnline(() => dispatch({ type: 'online' }), scope.signal);
  return disposable({ refresh, stop: scope.dispose }, scope.dispose);
}
