/*
 * In the background, a run is a timer's callback and what follows from it: its microtasks, its
 * immediates, its brief timeouts, and the handling of its requests. A timer that a run sets continues
 * the run's timer if the two are alike, and then shares its record. Timers that merely look alike are
 * strangers. Where we lose the thread, a timer has no record, and so stays awake.
 */
import { Object, realm, Set } from '../host/builtins.js';
import { isPoll, isShort } from '../timers/kinds.js';
import type { Timer } from '../timers/timer.js';
import type { Page } from './page.js';
import { moreAwakeOf } from './requests.js';
import type { NamedRequest } from './requests.js';

/** A timeout of less than this may be a part of a run, such as a batch's or a retry's. */
export const BRIEF_DELAY = 1000;
/** No event marks the end of a task's microtasks, so this many levels of them count. */
const MICROTASK_DEPTH = 100;

/** What a timer, and those that continue it, have done in this stay in the background. */
export interface RunRecord {
  /** Those that are pending. Of several, we cannot tell which one goes on and which is a one-off. */
  readonly timers: Set<Timer>;
  /** Since the last write. */
  runs: number;
  firstRunAt?: number;
  lastRunAt?: number;
  isHeartbeat?: boolean;
  lastRun?: Run;
  runBefore?: Run;
  /** A request that it has made whose policy holds no timer, and so applies from then on. */
  keptAwakeBy?: NamedRequest;
}

export interface Run {
  readonly timer: Timer;
  readonly record: RunRecord;
  /** The page's `returns` when it began. */
  readonly stay: number;
  /** Of its named requests, the one whose policy fires most often. */
  named?: NamedRequest;
  /** What it has done beside those. */
  didMore?: 'request' | 'write';
}

/** The task under way, if it belongs to a run. It has no timer if it handles a response. */
let task: { readonly run: Run; readonly timer?: Timer } | undefined;

export const isUnderWay = (run: Run | undefined): run is Run =>
  !!run && run.stay === run.timer.timing.page.returns;

/** Set while requests are watched. It finds the run whose XHR is the target of the current event. */
let findRunOfEvent: (() => Run | undefined) | undefined;

export function followEvents(find: typeof findRunOfEvent): void {
  findRunOfEvent = find;
}

export function currentRun(): Run | undefined {
  const run = task?.run ?? findRunOfEvent?.();
  return isUnderWay(run) ? run : undefined;
}

/** What runs from now to the end of this task's microtasks belongs to the run. */
export async function enterRun(run: Run, timer?: Timer): Promise<void> {
  const entered = (task = { run, timer });
  for (let depth = 0; depth < MICROTASK_DEPTH && task === entered; depth++) await undefined;
  if (task === entered) task = undefined;
}

/** A callback's own `toString` may be anything. */
const textOf = ({ callback }: Timer): string => Object.toString.call(callback);

function areAlike(one: Timer, other: Timer): boolean {
  const hasLikeDelay = one.delay <= 2 * other.delay && other.delay <= 2 * one.delay;
  return one.kind === other.kind && hasLikeDelay && textOf(one) === textOf(other);
}

function reviewRecord({ timer, record }: Run): void {
  timer.timing.page.review(record.timers);
}

/** For a timer that is set in the background. */
export function noteSet(timer: Timer): void {
  const { kind, delay, setAt } = timer;
  const found = currentRun();
  const run = found?.timer.timing === timer.timing ? found : undefined;
  const parent = run && task?.timer;
  // A poll sets its timer after a response, and would otherwise renew its grace for ever.
  timer.graceStart = isPoll(timer) ? undefined : parent ? parent.graceStart : setAt;
  timer.nesting = parent && isShort(parent) ? (parent.nesting ?? 0) + 1 : 0;
  if (!run) return;
  if (kind !== 'immediate' && areAlike(run.timer, timer)) {
    // The one that was alone until now may be asleep.
    const alone = run.record.timers.size === 1 ? [...run.record.timers] : [];
    timer.record = run.record;
    run.record.timers.add(timer);
    timer.timing.page.review(alone);
  } else if (
    kind === 'immediate' ||
    (kind === 'timeout' && delay < BRIEF_DELAY && delay < run.timer.delay)
  ) {
    timer.partOf = run;
  }
}

/** For a timer that is about to fire in the background. */
export function startRun(timer: Timer): void {
  if (timer.partOf) return void enterRun(timer.partOf, timer);
  const { page, clock } = timer.timing;
  const now = clock.now();
  const shared = timer.record;
  // One run may have set the timers of several polls, as when React renders their answers together.
  // They part here, and each has to show anew what it does.
  if (shared?.timers.size !== 1) {
    for (const one of shared?.timers ?? [timer])
      one.record = { ...shared, timers: new Set([one]), runs: 0, lastRun: undefined };
  }
  const record = timer.record!;
  if (record.runs++ === 0) record.firstRunAt = now;
  record.lastRunAt = now;
  const title = realm.document?.title;
  if (title !== (page.title ?? title)) page.titleChangedAt = now;
  page.title = title;
  if (timer.traits.background === 'auto') page.context.watch?.watchSockets();
  record.runBefore = record.lastRun;
  void enterRun((record.lastRun = { timer, record, stay: page.returns }), timer);
}

export function noteNamedRequest(run: Run, named: NamedRequest): void {
  const { record } = run;
  if (named.policy === 'pause' || named.policy === 'doze')
    run.named = moreAwakeOf(run.named, named);
  else record.keptAwakeBy = moreAwakeOf(record.keptAwakeBy, named);
  reviewRecord(run);
}

export function noteOtherRequest(run: Run): void {
  run.didMore ??= 'request';
  reviewRecord(run);
}

/** A send on a socket also makes the timer a heartbeat. */
export function noteWrite(run: Run, isOnSocket: boolean): void {
  const { record } = run;
  run.didMore = 'write';
  record.runs = 0;
  record.isHeartbeat ||= isOnSocket;
  reviewRecord(run);
}

/** On return, all that was learnt in the background is void. */
export function forgetRuns(page: Page, timers: Timer[]): void {
  page.returns++;
  for (const timer of timers) {
    timer.record = timer.partOf = timer.graceStart = timer.nesting = undefined;
  }
}
