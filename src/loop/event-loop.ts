/*
 * Carries out what `nextAction` decides: it fires timers while a turn lasts, and then waits. Setting
 * or clearing a timer outside a turn only asks for a new wait, chosen once, in a microtask.
 */
import type { Cancel } from '../host/host.js';
import { runSingleStep } from '../host/single-step.js';
import { unlink } from '../linked-list.js';
import { createFrameLoop } from './frame-loop.js';
import type { FrameCallback } from './frame-loop.js';
import { expectsFrame } from './frame-rules.js';
import { createGestureTimers } from './gesture-timers.js';
import { advanceInterval } from './intervals.js';
import { nextAction } from './next-action.js';
import type { Wait } from './next-action.js';
import { clockOf, endCatchUp } from './outer-timers.js';
import { createPlacement, unplace } from './placement.js';
import { countQueued } from './queue.js';
import type { Emit, LoopState } from './state.js';
import { roundTime } from './time.js';
import type { TimerTable } from './timer-table.js';
import { compareDeadlines, isAbandoned, isShort } from './timer.js';
import type { Role, Ruling, Timer } from './timer.js';
import { createMicrotaskTracker, endTurn, enterCallback, startTurn } from './turns.js';
import { createWakeUps } from './wake-ups.js';
import type { TurnRunner } from './wake-ups.js';

/** A short timeout that takes this many milliseconds makes its chain a busy one. */
const BUSY_CALLBACK = 1;
/** For a tracer, native timers that fire within this many milliseconds share a wake-up. */
const SAME_WAKE_UP = 20;

export interface Loop {
  readonly state: LoopState;
  /** Waits for a timer. Its times are on its own clock. Returns the handle of any outer timer. */
  waitFor(timer: Timer, role: Role, deadline: number, now: number): number | undefined;
  /** Stops waiting for a timer, which stays pending. */
  withdrawTimer(timer: Timer): void;
  /** Takes a timer out for good. */
  endTimer(timer: Timer): void;
  /** Asks for these timers' rulings again. */
  review(timers: Timer[]): void;
  requestFrame(callback: FrameCallback): Cancel;
  /** Fires an animation callback, in its frame. */
  fire(timer: Timer, now: number): void;
  setForeground(isInForeground: boolean): void;
  /** Forgets the tasks that it has asked for, which the platform may have dropped. */
  interrupt(): void;
  /** Lets go of the platform, until there is work again. */
  release(): void;
}

/** What the loop knows of the background policies. */
export interface Policy {
  ruleOn(timer: Timer): Ruling;
  /** It is told of each callback in the background, just before the call. */
  noteRun(timer: Timer): void;
}

export function createLoop(state: LoopState, timers: TimerTable, policy: Policy, emit: Emit): Loop {
  const { host } = state;
  const runner: TurnRunner = {
    step(source, lastSerial, position) {
      const now = host.now();
      if (position === 'first') {
        // A callback has opened a dialog. Its own turn will end with a new wait.
        if (state.turn !== undefined) return false;
        noticeSystemSleep(now);
        startTurn(state, source, lastSerial, now);
      }
      if (state.turn === undefined) return false;
      if (position === 'last') state.turn.hasRoom = false;
      return act(now);
    },

    runOne(source, lastSerial) {
      // The turn ends before the callback's microtasks, which in place of a task still count as its own.
      tracksMicrotasks = source === 'task';
      runSingleStep((position) => runner.step(source, lastSerial, position));
    },
  };
  const frameLoop = createFrameLoop(state, onFramesChange, () => emit('frame'));
  const wakeUps = createWakeUps(state, frameLoop, runner, emit);
  const { place, noticeSystemSleep } = createPlacement(state, policy.ruleOn, onOuterTimer);
  const trackMicrotasks = createMicrotaskTracker(state);
  const keepGesture = createGestureTimers(state, () => {
    emit('wake');
    runner.runOne('gesture', state.lastSerial);
  });
  let tracksMicrotasks = false;
  let outerTimerAt = -Infinity;
  let isReplanQueued = false;
  let shortFiredAt: number | undefined;

  /** Returns whether it fired a timer. */
  function act(now: number): boolean {
    if (shortFiredAt !== undefined) state.isChainBusy = now - shortFiredAt >= BUSY_CALLBACK;
    shortFiredAt = undefined;
    const action = nextAction(state, now);
    if (action.type === 'wait') {
      wait(action, now);
      return false;
    }
    const { timer } = action;
    if (isShort(timer)) shortFiredAt = now;
    if (tracksMicrotasks) void trackMicrotasks(timer);
    enterCallback(state, timer);
    fire(timer, now);
    return true;
  }

  /** The callback comes last, so that a throw finds the loop in order. */
  function fire(timer: Timer, now: number): void {
    emit('fire', timer);
    if (!state.isInForeground) policy.noteRun(timer);
    if (timer.kind === 'interval') {
      advanceInterval(state, timer, now);
      place(timer, now);
      if (timer.heap !== undefined) replan();
    } else {
      endTimer(timer);
    }
    timer.invoke(timer);
  }

  function onOuterTimer(timer: Timer): void {
    if (timer.outerClock === undefined) {
      const now = host.now();
      if (now - outerTimerAt > SAME_WAKE_UP) emit('wake');
      outerTimerAt = now;
    }
    endCatchUp(timer);
    // Only in the background does it matter which timer a microtask comes from.
    if (!state.isInForeground) void trackMicrotasks(timer);
    enterCallback(state, timer);
    try {
      fire(timer, clockOf(state, timer).now());
    } finally {
      // A fake clock may have been advanced from inside one of the loop's own callbacks.
      if (state.turn === undefined) endTurn(state);
    }
  }

  function wait(action: Wait, now: number): void {
    if (state.turn !== undefined) endTurn(state);
    tracksMicrotasks = false;
    state.sleepsFor = action.sleepsFor;
    wakeUps.request(action, now);
    const sleeps =
      action.taskUse === 'none' && action.sleepUntil < Infinity && !expectsFrame(state, now);
    if (sleeps) emit('sleep');
    // What keeps the page awake may have ended with its last timer.
    else if (action.taskUse === 'none' && !state.isInForeground) emit('background');
  }

  async function replanInMicrotask(): Promise<void> {
    isReplanQueued = true;
    // `await` is the one way to a microtask that no library replaces.
    await undefined;
    isReplanQueued = false;
    if (state.turn !== undefined) return;
    const now = host.now();
    noticeSystemSleep(now);
    act(now);
  }

  /** A turn ends with a wait of its own. */
  function replan(): void {
    if (!isReplanQueued && state.turn === undefined) void replanInMicrotask();
  }

  function onFramesChange(): void {
    if (countQueued(state.queue) > 0) replan();
  }

  function withdrawTimer(timer: Timer): void {
    if (timer.heap !== undefined) replan();
    unplace(timer);
  }

  function endTimer(timer: Timer): void {
    timers.dropTimer(timer.handle);
    withdrawTimer(timer);
    if (timer.scopeLink !== undefined) unlink(timer.scopeLink);
    timer.onEnd?.();
  }

  return {
    state,
    withdrawTimer,
    endTimer,
    fire,
    requestFrame: frameLoop.addRequest,

    waitFor(timer, role, deadline, now) {
      timer.role = role;
      timer.deadline = roundTime(deadline);
      const outerHandle = place(timer, now);
      if (timer.heap !== undefined) replan();
      keepGesture(timer, deadline - now);
      return outerHandle;
    },

    review(candidates) {
      const now = host.now();
      const live = candidates.filter((timer) => timer.role !== undefined && !isAbandoned(timer));
      // Outer timers that are overdue fire in the order in which they are set.
      for (const timer of live.sort(compareDeadlines)) place(timer, timer.outerClock?.now() ?? now);
      replan();
    },

    setForeground(isInForeground) {
      if (isInForeground === state.isInForeground) return;
      state.isInForeground = isInForeground;
      frameLoop.followPage();
      // The sleep timer may be deeply nested by now, which a hidden page is throttled for.
      wakeUps.cancelSleepTimer();
    },

    interrupt() {
      wakeUps.closeTurnSources();
      wakeUps.cancelSleepTimer();
    },

    release() {
      wakeUps.close();
      replan();
    },
  };
}
