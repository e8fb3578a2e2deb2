/*
 * Carries out what `nextAction` decides: it fires timers while a turn lasts, and then waits. Setting
 * or clearing a timer outside a turn only asks for a new wait, chosen once, in a microtask.
 */
import type { Host } from '../host/host.js';
import { countQueued, deadlineOf, dequeue, enqueue, settle } from './deadline-queue.js';
import { createDebounceWatch } from './debounce.js';
import { createDirectTimers } from './direct-timers.js';
import { createFrameLoop } from './frame-loop.js';
import { expectsFrame } from './frame-rules.js';
import { createGestures } from './gestures.js';
import { startGrace } from './grace.js';
import { leaveGroup } from './groups.js';
import { queueNextTick } from './intervals.js';
import { isShort } from './lane.js';
import type { LaneKind } from './lane.js';
import type { Emit, Loop } from './loop.js';
import { nextAction } from './next-action.js';
import type { Wait } from './next-action.js';
import { applyPolicies, createPresenceTracker } from './presence.js';
import { isInForeground } from './state.js';
import type { LoopState } from './state.js';
import type { Timer } from './timer.js';
import { endTurn, enterCallback, releaseDueTimers, startTurn } from './turns.js';
import { createWakeUps } from './wake-ups.js';
import type { TurnRunner } from './wake-ups.js';

/** A short timeout that takes this many milliseconds makes its chain a busy one. */
const BUSY_CALLBACK = 1;

/** `forget` frees the handle of a timer that has ended. */
export function createEventLoop(
  host: Host,
  state: LoopState,
  forget: (handle: number) => void,
  emit: Emit,
): Loop {
  const runner: TurnRunner = {
    fire,

    step(source, lastSerial, position) {
      const now = host.now();
      if (position === 'first') {
        // A callback has opened a dialog. Its own turn will end with a new wait.
        if (state.turn !== undefined) return false;
        startTurn(state, source, lastSerial, now);
      }
      if (state.turn === undefined) return false;
      if (position === 'last') state.turn.hasRoom = false;
      return act(now);
    },

    runOne(source, lastSerial) {
      let goesOn = true;
      try {
        goesOn = runner.step(source, lastSerial, 'first');
      } finally {
        if (goesOn) runner.step(source, lastSerial, 'last');
      }
    },

    onMissedFrame: () => releaseDueTimers(state, host.now()),
  };
  const frameLoop = createFrameLoop(host, state, onFramesChange, () => emit('frame'));
  const wakeUps = createWakeUps(host, state, frameLoop, runner, emit);
  const debounce = createDebounceWatch(state, wakeUps.sleepTimer);
  const gestures = createGestures(host, state, () => {
    emit('wake');
    runner.runOne('gesture', state.lastSerial);
  });
  const directTimers = createDirectTimers(state, fire);
  const page = createPresenceTracker(host, state, onPresence, applySettings);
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
    fire(action.timer, now);
    return true;
  }

  /** The callback comes last, so that a throw finds the loop in order. */
  function fire(timer: Timer, now: number): void {
    emit('fire', timer);
    if (timer.lane !== undefined) {
      enterCallback(state, timer);
      if (isShort(timer.lane)) shortFiredAt = now;
    }
    if (timer.kind !== 'interval') {
      endTimer(timer);
    } else if (timer.lane !== undefined) {
      if (timer.cancelOwnTimer !== undefined) dropOwnTimer(timer);
      queueNextTick(state, timer, now);
    }
    timer.invoke(timer);
  }

  function wait(action: Wait, now: number): void {
    endTurn(state);
    gestures?.endTask();
    state.sleepsFor = action.sleepsFor;
    wakeUps.request(action, now);
    const sleeps =
      action.taskUse === 'none' && action.sleepUntil < Infinity && !expectsFrame(state, now);
    if (sleeps) emit('sleep');
    // The last timer of a grace has run, or been cleared.
    else if (state.settings.grace! > 0 && !isInForeground(state)) emit('background');
  }

  async function replanInMicrotask(): Promise<void> {
    isReplanQueued = true;
    // `await` is the one way to a microtask that no library replaces.
    await undefined;
    isReplanQueued = false;
    if (state.turn !== undefined) return;
    const now = host.now();
    debounce.noteRound(now);
    settle(state, now);
    act(now);
  }

  /** A turn ends with a wait of its own. */
  function isWaitComing(): boolean {
    return isReplanQueued || state.turn !== undefined;
  }

  function replan(): void {
    if (!isWaitComing()) void replanInMicrotask();
  }

  function onFramesChange(): void {
    if (countQueued(state) > 0) replan();
  }

  function onPresence(): void {
    frameLoop.setPaused(!isInForeground(state));
    // A gesture's native timer would be throttled, and hold up the timers behind it.
    if (gestures !== undefined && !isInForeground(state)) {
      for (const { heap } of state.lanes) heap.forEach(dropOwnTimer);
    }
    // Firefox loses a message that is under way when the page enters the cache.
    if (state.presence === 'cached') abandonTurn(wakeUps.closeTurnSources);
    // The sleep timer may be deeply nested by now, which a hidden page is throttled for.
    wakeUps.sleepTimer.cancel();
    applySettings();
  }

  function applySettings(): void {
    applyPolicies(state, host.now());
    directTimers.applyPolicies();
    emit(isInForeground(state) ? 'foreground' : 'background');
    replan();
  }

  /** A turn whose source is closed may never take its last step. */
  function abandonTurn(closeSources: () => void): void {
    closeSources();
    endTurn(state);
  }

  function dropOwnTimer(timer: Timer): void {
    timer.cancelOwnTimer?.();
    timer.cancelOwnTimer = undefined;
  }

  function placeTimer(timer: Timer, kind: LaneKind, deadline: number): void {
    page.connect();
    enqueue(state, timer, kind, deadline, host.now());
    replan();
  }

  function withdrawTimer(timer: Timer): void {
    if (timer.lane !== undefined && !isWaitComing() && !debounce.absorbsClear(timer)) replan();
    dequeue(timer);
    if (timer.cancelOwnTimer !== undefined) dropOwnTimer(timer);
  }

  function endTimer(timer: Timer): void {
    forget(timer.handle);
    if (timer.lane !== undefined || timer.cancelOwnTimer !== undefined) withdrawTimer(timer);
    if (timer.member !== undefined) leaveGroup(timer);
    timer.onEnd?.();
  }

  page.connect();
  return {
    state,
    now: host.now,
    placeTimer,
    withdrawTimer,
    endTimer,
    applySettings,
    setEntered: page.setEntered,

    startTimer(timer, kind, delay) {
      page.connect();
      if (state.presence !== 'foreground') startGrace(state, timer);
      enqueue(state, timer, kind, timer.setAt + delay, timer.setAt);
      gestures?.keepFor(timer, delay);
      if (isWaitComing()) return;
      if (debounce.absorbsSet(timer)) gestures?.endTask();
      else replan();
    },

    startDirect(timer, kind, clock) {
      page.connect();
      return directTimers.start(timer, kind, clock);
    },

    stopTimer(timer) {
      if (timer.lane === undefined) return void directTimers.applyPolicyTo(timer);
      const now = host.now();
      settle(state, now);
      const stopped = { kind: timer.lane.kind, timeLeft: deadlineOf(timer) - now };
      withdrawTimer(timer);
      return stopped;
    },

    restartTimer(timer, stopped) {
      if (stopped === undefined) return directTimers.applyPolicyTo(timer);
      placeTimer(timer, stopped.kind, host.now() + stopped.timeLeft);
    },

    requestFrame(callback, timer) {
      page.connect();
      return frameLoop.addRequest(callback, timer);
    },

    fireInFrame(timestamp, timer) {
      // Its request has ended already.
      timer!.onEnd = undefined;
      timer!.deadline = timestamp;
      fire(timer!, timestamp);
    },

    release() {
      abandonTurn(wakeUps.close);
      page.disconnect();
      replan();
    },
  };
}
