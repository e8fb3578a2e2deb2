/*
 * Asks the platform for what a wait needs, and reports each answer as the start of a turn.
 *
 * Any request can be lost: a page may close our port, or clear native handles through a function
 * that it saved. So the sleep timer stays set behind each task and frame, and does the work of one
 * that is overdue. Nothing can watch the sleep timer, so the page's next timer call renews it.
 */
import type { Cancel, Step, TurnSource } from '../host/host.js';
import { max, min } from '../math.js';
import type { FrameLoop } from './frame-loop.js';
import { hasAutoThreshold } from './frame-rules.js';
import { enginePeriod } from './idle-rules.js';
import type { Wait } from './next-action.js';
import { countQueued } from './queue.js';
import { createSleepTimer } from './sleep-timer.js';
import type { Emit, LoopState, Turn } from './state.js';
import { mayRunInFrame, runsOnlyInTask } from './timer.js';
import { endTurn, releaseDueTimers } from './turns.js';
import { createWorkerAlarm } from './worker-alarm.js';

/** A task that has not come after this many milliseconds is taken for lost. */
const TASK_TIMEOUT = 40;
/** A debounce, whose clear and set add no timer, renews the native requests only this often. */
const RENEWAL_GAP = 100;
/** Few of a page's timed timers are due at once, and room for the others costs in every task. */
const USUAL_BATCH = 56;

export interface TurnRunner {
  /** One step of a turn that has room for many callbacks. */
  step(source: Turn['source'], lastSerial: number, position: Parameters<Step>[0]): boolean;
  /** A whole turn, of one callback at most. */
  runOne(source: Turn['source'], lastSerial: number): void;
}

export interface WakeUps {
  request(wait: Wait, now: number): void;
  /** The next wait sets a fresh one. */
  cancelSleepTimer(): void;
  closeTurnSources(): void;
  close(): void;
}

interface AwaitedTask {
  readonly source: TurnSource;
  readonly lostAt: number;
  readonly lastSerial: number;
  /** Set while it is not yet posted, because the page is to paint first. */
  cancelPaintWait: Cancel | undefined;
}

export function createWakeUps(
  state: LoopState,
  frameLoop: FrameLoop,
  runner: TurnRunner,
  emit: Emit,
): WakeUps {
  const { host, queue } = state;
  const sleepTimer = createSleepTimer(host.setTimer, onSleepTimer);
  const workerAlarm = createWorkerAlarm(host, state.settings, onWorker);
  let tasks: TurnSource | undefined;
  let localTasks: TurnSource | undefined;
  let awaitedTask: AwaitedTask | undefined;
  let isInSleepTimer = false;
  let frameTurns: TurnSource | undefined;
  let awaitsFrameTurn = false;
  let cancelOwnFrame: Cancel | undefined;
  let cancelIdle: Cancel | undefined;
  let queuedAtLastWait = 0;
  let renewedAt = -Infinity;

  const onTaskStep: Step = (position) => {
    const lastSerial = awaitedTask?.lastSerial ?? 0;
    if (position === 'first') awaitedTask = undefined;
    return runner.step('task', lastSerial, position);
  };

  const onFrameStep: Step = (position) => {
    awaitsFrameTurn = false;
    const lastSerial = hasAutoThreshold(state) ? state.frames.shownSerial : state.lastSerial;
    return runner.step('frame', lastSerial, position);
  };

  /** Timers that the sleep timer had no room for are owed no more order than it gave its own. */
  function createTask(now: number, isAfterPaint: boolean): AwaitedTask {
    const isLocal = isInSleepTimer && !isAfterPaint && host.openLocalTasks !== undefined;
    return {
      source: isLocal
        ? (localTasks ??= host.openLocalTasks!(onTaskStep))
        : (tasks ??= host.openTasks(onTaskStep)),
      lostAt: now + TASK_TIMEOUT,
      lastSerial: isLocal ? state.wokenSerial : state.lastSerial,
      cancelPaintWait: isAfterPaint ? host.waitForPaint!(onSleepTimer) : undefined,
    };
  }

  function requestTask(now: number, isAfterPaint = false): void {
    awaitedTask ??= createTask(now, isAfterPaint);
    sleepTimer.wakeBy(max(awaitedTask.lostAt, now), now);
    if (isAfterPaint && awaitedTask.cancelPaintWait !== undefined) {
      if (now < awaitedTask.lostAt) return;
      state.wokenSerial = awaitedTask.lastSerial;
    }
    awaitedTask.cancelPaintWait?.();
    awaitedTask.cancelPaintWait = undefined;
    const timed = min(countQueued(queue, mayRunInFrame), USUAL_BATCH);
    awaitedTask.source.requestTurn(countQueued(queue, runsOnlyInTask) + timed);
  }

  /** A turn whose source is closed may never take its last step. */
  function closeTasks(): void {
    awaitedTask?.cancelPaintWait?.();
    tasks?.close();
    localTasks?.close();
    tasks = localTasks = awaitedTask = undefined;
    endTurn(state);
  }

  function runSleepTimerTurn(): void {
    isInSleepTimer = true;
    try {
      runner.runOne('sleepTimer', state.lastSerial);
    } finally {
      isInSleepTimer = false;
    }
  }

  function onSleepTimer(): void {
    emit('wake');
    state.wokenSerial = state.lastSerial;
    const now = host.now();
    frameLoop.renewOverdue(now);
    // WebKit drops the listeners of a port that the page closes during a turn.
    if (state.turn !== undefined) closeTasks();
    if (awaitedTask !== undefined && now >= awaitedTask.lostAt) {
      const { lastSerial } = awaitedTask;
      closeTasks();
      runner.runOne('task', lastSerial);
    } else if (awaitedTask === undefined && state.isInForeground) {
      runSleepTimerTurn();
    } else {
      // Setting the next wake-up from a task keeps Chromium's one-a-minute throttling away.
      // https://developer.chrome.com/blog/timer-throttling-in-chrome-88#intensive_throttling
      requestTask(now);
    }
  }

  function onWorker(): void {
    emit('wake');
    requestTask(host.now());
  }

  function dropOwnFrame(): void {
    cancelOwnFrame?.();
    cancelOwnFrame = undefined;
    state.frames.hasOwnRequest = false;
  }

  function requestOwnFrame(): void {
    if (cancelOwnFrame !== undefined) return;
    awaitsFrameTurn = true;
    state.frames.hasOwnRequest = true;
    cancelOwnFrame = frameLoop.addRequest(() => {
      dropOwnFrame();
      // The frame has come without the turn that was asked for in it.
      if (awaitsFrameTurn) releaseDueTimers(state, host.now());
    });
  }

  function dropIdleRequest(): void {
    cancelIdle?.();
    cancelIdle = undefined;
  }

  function requestIdlePeriod(): void {
    cancelIdle ??= host.requestIdle!((deadline) => {
      cancelIdle = undefined;
      state.idlePeriod = enginePeriod(state, deadline, host.now());
      runner.runOne('idle', state.lastSerial);
    });
  }

  function renewIfNeeded(queued: number, now: number): void {
    const isNeeded = queued > queuedAtLastWait || now - renewedAt > RENEWAL_GAP;
    queuedAtLastWait = queued;
    if (!isNeeded) return;
    renewedAt = now;
    sleepTimer.cancel();
    dropIdleRequest();
  }

  function closeTurnSources(): void {
    closeTasks();
    frameTurns?.close();
    frameTurns = undefined;
  }

  return {
    request({ taskUse, frameUse, sleepUntil, workerUntil, needsIdlePeriod }, now) {
      const queued = countQueued(queue);
      renewIfNeeded(queued, now);
      if (needsIdlePeriod) requestIdlePeriod();
      else dropIdleRequest();
      if (frameUse !== 'none') {
        (frameTurns ??= host.openFrameTurns!(onFrameStep)).requestTurn(queued);
      }
      if (frameUse === 'request') requestOwnFrame();
      if (taskUse !== 'none' || awaitedTask !== undefined) {
        requestTask(now, taskUse === 'afterPaint');
      } else {
        sleepTimer.wakeAt(sleepUntil, now);
        workerAlarm.wakeAt(workerUntil, now);
      }
    },
    cancelSleepTimer: sleepTimer.cancel,
    closeTurnSources,
    close() {
      dropOwnFrame();
      closeTurnSources();
      workerAlarm.close();
    },
  };
}
