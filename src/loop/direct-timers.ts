/*
 * Under a fake clock, and outside a browser, each timer gets an outer timer of its own in place of
 * a place in the queue. That clock then decides when it fires and hears its throw, as it would
 * without us. Only the background policies stay ours.
 */
import { Object } from '../builtins.js';
import type { Cancel, OuterClock } from '../host/host.js';
import { max, min } from '../math.js';
import { isDueInGrace, startGrace } from './grace.js';
import type { Lane, LaneKey, LaneKind } from './lane.js';
import { flowOf } from './policy.js';
import { isInForeground } from './state.js';
import type { LoopState } from './state.js';
import type { Timer } from './timer.js';
import { endTurn, enterCallback } from './turns.js';

const MAX_DELAY = 2 ** 31 - 1;
/** Where the outer clock has no idle callbacks, a period starts this soon and lasts this long. */
const IDLE_DELAY = 1;
const IDLE_PERIOD = 50;
/** No event marks the end of a callback's microtasks here, so this many levels count as its own. */
const MICROTASK_DEPTH = 100;

export interface DirectTimer extends Omit<LaneKey, 'isGraced'> {
  readonly timer: Timer;
  readonly clock: OuterClock;
  /** On the outer clock. */
  dueAt: number;
  /** Set while its countdown is stopped. */
  stoppedAt: number | undefined;
  /** Set once it has fallen due while it was held. */
  overdueSince: number | undefined;
  /** What it has asked of the outer clock. */
  cancelRing?: Cancel;
  cancelWallCheck?: Cancel;
  cancelCatchUp?: Cancel;
}

export interface DirectTimers {
  /** Returns the outer timer's handle, or `NaN`. */
  start(timer: Timer, kind: LaneKind, clock: OuterClock): number;
  /** To be called when a policy or the page's presence has changed. */
  applyPolicies(): void;
  /** For one whose group has been paused or resumed. It ignores a timer that is not direct. */
  applyPolicyTo(timer: Timer): void;
}

export function directTimeLeft({ dueAt, stoppedAt, overdueSince, clock }: DirectTimer): number {
  return overdueSince === undefined ? max(dueAt - (stoppedAt ?? clock.now()), 0) : 0;
}

/** For the tick that is due at `dueAt`. */
export function directFlow(
  state: LoopState,
  direct: DirectTimer,
  dueAt = direct.overdueSince ?? direct.dueAt,
): Lane['flow'] {
  if (direct.timer.traits.group?.status === 'paused') return 'stopped';
  return flowOf(state, { ...direct, isGraced: isDueInGrace(state, direct.timer, dueAt) });
}

function cancelOuter(direct: DirectTimer): void {
  direct.cancelRing?.();
  direct.cancelWallCheck?.();
  direct.cancelCatchUp?.();
  direct.cancelRing = direct.cancelWallCheck = direct.cancelCatchUp = undefined;
}

export function createDirectTimers(
  state: LoopState,
  fire: (timer: Timer, now: number) => void,
): DirectTimers {
  const { directTimers } = state;
  let lastRun: Timer | undefined;

  /** Only in the background does it matter which timer a microtask comes from. */
  async function shareWithMicrotasks(timer: Timer): Promise<void> {
    lastRun = timer;
    for (let depth = 0; depth < MICROTASK_DEPTH && lastRun === timer; depth++) {
      await undefined;
      if (lastRun === timer) enterCallback(state, timer);
    }
    if (lastRun === timer && state.turn === undefined) endTurn(state);
  }

  function runOrHold(direct: DirectTimer, dueAt: number): void {
    const { timer } = direct;
    const isOpen = directFlow(state, direct, dueAt) === 'open';
    direct.overdueSince = isOpen ? undefined : (direct.overdueSince ?? dueAt);
    if (!isOpen) return;
    if (!isInForeground(state)) void shareWithMicrotasks(timer);
    enterCallback(state, timer);
    try {
      fire(timer, dueAt);
    } finally {
      // A fake clock may have been advanced from inside one of the loop's own callbacks.
      if (state.turn === undefined) endTurn(state);
    }
  }

  /** The outer clock knows nothing of a computer that slept, so we look for one beside it. */
  function watchWallClock(direct: DirectTimer, wallDeadline: number): void {
    const { clock } = direct;
    const { wallCheckInterval } = state.host;
    const left = wallDeadline - clock.wallNow();
    if (left <= wallCheckInterval) {
      if (directTimeLeft(direct) > left + wallCheckInterval) rearm(direct, max(left, 0));
      return;
    }
    const check = (): void => watchWallClock(direct, wallDeadline);
    direct.cancelWallCheck = clock.startTimer(check, wallCheckInterval)[0];
  }

  function startCountdown(direct: DirectTimer, delay: number): void {
    direct.dueAt = direct.clock.now() + delay;
    direct.cancelWallCheck?.();
    if (direct.isWall) watchWallClock(direct, direct.clock.wallNow() + delay);
  }

  function rearm(direct: DirectTimer, delay: number): number {
    const { timer, clock } = direct;
    const isWholePeriod = timer.kind === 'interval' && delay === timer.delay;
    const repeats = isWholePeriod && delay <= MAX_DELAY;

    function ring(): void {
      const { dueAt } = direct;
      if (delay > MAX_DELAY) return void rearm(direct, delay - MAX_DELAY);
      if (repeats) startCountdown(direct, delay);
      else if (timer.kind === 'interval') rearm(direct, timer.delay);
      runOrHold(direct, dueAt);
    }

    cancelOuter(direct);
    const [cancel, handle] = clock.startTimer(ring, min(delay, MAX_DELAY), repeats);
    direct.cancelRing = cancel;
    startCountdown(direct, delay);
    return handle;
  }

  function requestIdle(direct: DirectTimer): Cancel {
    const { timer, clock } = direct;
    function ring(deadline?: unknown): void {
      const endsAt = state.host.now() + IDLE_PERIOD;
      state.idlePeriod = { endsAt, nextStartsAt: endsAt, lastSerial: 0 };
      timer.args = [deadline];
      runOrHold(direct, direct.dueAt);
    }
    return clock.requestIdle?.(ring, timer.delay) ?? clock.startTimer(() => ring(), IDLE_DELAY)[0];
  }

  function applyPolicy(direct: DirectTimer): void {
    const { clock, stoppedAt, overdueSince } = direct;
    const flow = directFlow(state, direct);
    const countsDown = direct.kind !== 'idle' && direct.kind !== 'immediate';
    const isSpent = overdueSince !== undefined && direct.timer.kind !== 'interval';
    if (flow === 'stopped' && stoppedAt === undefined && countsDown && !isSpent) {
      direct.stoppedAt = clock.now();
      cancelOuter(direct);
    } else if (flow !== 'stopped' && stoppedAt !== undefined) {
      direct.stoppedAt = undefined;
      rearm(direct, max(direct.dueAt - stoppedAt, 0));
    }
    if (flow === 'open' && overdueSince !== undefined) {
      const catchUp = (): void => {
        if (direct.overdueSince !== undefined) runOrHold(direct, overdueSince);
      };
      direct.cancelCatchUp?.();
      direct.cancelCatchUp = clock.startTimer(catchUp, 0)[0];
    }
  }

  return {
    start(timer, kind, clock) {
      const { background, clock: clockName } = timer.traits;
      const direct: DirectTimer = {
        timer,
        clock,
        kind,
        ownPolicy: background,
        isWall: clockName === 'wall',
        dueAt: (timer.setAt = clock.now()),
        stoppedAt: undefined,
        overdueSince: undefined,
      };
      if (!isInForeground(state)) startGrace(state, timer);
      directTimers[timer.serial] = direct;
      timer.cancelOwnTimer = () => {
        cancelOuter(direct);
        delete directTimers[timer.serial];
      };
      let handle = NaN;
      if (kind === 'idle') direct.cancelRing = requestIdle(direct);
      else if (kind === 'immediate')
        direct.cancelRing = clock.setImmediate!(() => runOrHold(direct, direct.dueAt));
      else handle = rearm(direct, timer.delay);
      applyPolicy(direct);
      return handle;
    },

    applyPolicyTo({ serial }) {
      const direct = directTimers[serial];
      if (direct !== undefined) applyPolicy(direct);
    },

    applyPolicies() {
      const live = Object.values(directTimers).filter((direct) => !direct!.clock.isGone());
      live.sort((a, b) => (a!.overdueSince ?? a!.dueAt) - (b!.overdueSince ?? b!.dueAt));
      live.forEach((direct) => applyPolicy(direct!));
    },
  };
}
