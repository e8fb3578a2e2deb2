/* Asks the platform for what a wait needs, and reports each answer as the start of a turn. */
import type { Cancel, Host, Step, TurnSource } from '../host/host.js';
import { max, min } from '../math.js';
import { countQueued } from './deadline-queue.js';
import type { FrameLoop } from './frame-loop.js';
import { hasAutoThreshold } from './frame-rules.js';
import { enginePeriod } from './idle-rules.js';
import { mayRunInFrame, runsOnlyInTask } from './lane.js';
import type { Emit } from './loop.js';
import type { Wait } from './next-action.js';
import { isPlainPage } from './plain-page.js';
import { createPlainRing } from './plain-ring.js';
import type { PlainRingParts } from './plain-ring.js';
import { createSleepTimer } from './sleep-timer.js';
import type { SleepTimer } from './sleep-timer.js';
import { isInForeground } from './state.js';
import type { LoopState, Turn } from './state.js';
import { endTurn } from './turns.js';
import { createWorkerAlarm } from './worker-alarm.js';

/** A task that has not come after this long is taken for lost. Its port may have been closed. */
const TASK_PATIENCE = 40;
/** The task that replaces it gets longer, because on a busy machine both are merely late. */
const SECOND_TASK_PATIENCE = 400;
/** Few of a page's timed timers are due at once, and room for the others costs in every task. */
const USUAL_BATCH = 56;

export interface TurnRunner extends Pick<PlainRingParts, 'fire'> {
  /** One step of a turn that has room for many callbacks. */
  step(source: Turn['source'], lastSerial: number, position: Parameters<Step>[0]): boolean;
  /** A whole turn, of one callback at most. */
  runOne(source: Turn['source'], lastSerial: number): void;
  /** A frame has come without the turn that was asked for in it. */
  onMissedFrame(): void;
}

export interface WakeUps {
  request(wait: Wait, now: number): void;
  /** Once it is cancelled, the next wait sets a fresh one. */
  readonly sleepTimer: Pick<SleepTimer, 'cancel' | 'mayStay'>;
  closeTurnSources(): void;
  close(): void;
}

interface AwaitedTask {
  readonly source: TurnSource;
  readonly lostAt: number;
  readonly lastSerial: number;
}

export function createWakeUps(
  host: Host,
  state: LoopState,
  frameLoop: FrameLoop,
  runner: TurnRunner,
  emit: Emit,
): WakeUps {
  const sleepTimer = createSleepTimer(host, onSleepTimer);
  const workerAlarm = createWorkerAlarm(host, state.settings, onWorker);
  let tasks: TurnSource | undefined;
  let localTasks: TurnSource | undefined;
  let awaitedTask: AwaitedTask | undefined;
  /** Whether a task has been lost since the last one came. */
  let hasLostTask = false;
  /** Set while a ring's turn runs: the serial of the newest timer that is older than the ring. */
  let serialAtRing: number | undefined;
  /** Set while a ring is to ask for the task: when to ask without that ring. */
  let paintAwaitedUntil: number | undefined;
  let frameTurns: TurnSource | undefined;
  let awaitsFrameTurn = false;
  let cancelOwnFrame: Cancel | undefined;
  let cancelIdle: Cancel | undefined;
  const runPlainRing = createPlainRing(state, { ...runner, sleepTimer, emit, finishTurn });

  const onTaskStep: Step = (position) => {
    const lastSerial = awaitedTask?.lastSerial ?? 0;
    if (position === 'first') {
      awaitedTask = undefined;
      hasLostTask = false;
    }
    return runner.step('task', lastSerial, position);
  };

  const onFrameStep: Step = (position) => {
    awaitsFrameTurn = false;
    const lastSerial = hasAutoThreshold(state) ? state.frames.shownSerial : state.lastSerial;
    return runner.step('frame', lastSerial, position);
  };

  /** The timers that a ring has no room for are owed no more order than the ring gave its own. */
  function chooseTask(lostAt: number): AwaitedTask {
    if (serialAtRing !== undefined && host.openLocalTasks !== undefined && isPlainPage(state)) {
      localTasks ??= host.openLocalTasks(onTaskStep);
      return { source: localTasks, lostAt, lastSerial: serialAtRing };
    }
    tasks ??= host.openTasks(onTaskStep);
    return { source: tasks, lostAt, lastSerial: state.lastSerial };
  }

  function requestTask(now: number, patience = TASK_PATIENCE): void {
    paintAwaitedUntil = undefined;
    awaitedTask ??= chooseTask(now + patience);
    const timed = min(countQueued(state, mayRunInFrame), USUAL_BATCH);
    awaitedTask.source.requestTurn(countQueued(state, runsOnlyInTask) + timed);
    sleepTimer.ringBy(max(awaitedTask.lostAt, now), now);
  }

  function requestTaskAfterPaint(now: number): void {
    paintAwaitedUntil ??= now + TASK_PATIENCE;
    if (now < paintAwaitedUntil) return sleepTimer.ringBy(now, now);
    state.rungSerial = state.lastSerial;
    requestTask(now);
  }

  function closeTasks(): void {
    tasks?.close();
    localTasks?.close();
    tasks = localTasks = awaitedTask = undefined;
  }

  /**
   * Standing in for the task makes progress even if every new one is lost too. It is the last
   * resort, because the callback's microtasks then run after the turn, and lose its nesting level.
   */
  function replaceLostTask({ lastSerial }: AwaitedTask, now: number): void {
    closeTasks();
    if (hasLostTask) return runner.runOne('task', lastSerial);
    hasLostTask = true;
    requestTask(now, SECOND_TASK_PATIENCE);
  }

  function runRingTurn(): void {
    serialAtRing = state.lastSerial;
    try {
      runner.runOne('sleepTimer', serialAtRing);
    } finally {
      serialAtRing = undefined;
    }
  }

  function finishTurn(lastSerial: number): void {
    serialAtRing = lastSerial;
    runner.step('sleepTimer', lastSerial, 'last');
    serialAtRing = undefined;
  }

  function mayRingFire(): boolean {
    return awaitedTask === undefined && paintAwaitedUntil === undefined;
  }

  function onSleepTimer(isFirstRing: boolean): void {
    if (isFirstRing) emit('wake');
    state.rungSerial = state.lastSerial;
    const now = host.now();
    if (mayRingFire() && state.turn === undefined && runPlainRing(now)) return;
    if (state.frames.requestCount > 0) frameLoop.renewOverdue(now);
    if (state.turn !== undefined) {
      // WebKit drops the listeners of a port that is closed, so its turn never took a last step.
      closeTasks();
      endTurn(state);
    }
    if (awaitedTask !== undefined && now >= awaitedTask.lostAt) {
      replaceLostTask(awaitedTask, now);
    } else if (mayRingFire() && isInForeground(state)) {
      runRingTurn();
    } else {
      // Setting the next wake-up from a task keeps Chromium's one-a-minute throttling away.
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
      if (awaitsFrameTurn) runner.onMissedFrame();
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

  function closeTurnSources(): void {
    closeTasks();
    frameTurns?.close();
    frameTurns = undefined;
  }

  return {
    request(wait, now) {
      const { taskUse, frameUse, sleepUntil, dueCount, workerUntil, needsIdlePeriod } = wait;
      const queued = countQueued(state);
      // Nothing tells us when a page clears our native handles, so each added timer renews them.
      // A clear and a set add none, which keeps a debounce free of native calls.
      const shouldRenew = queued > state.queuedAtLastWait;
      state.queuedAtLastWait = queued;
      if (shouldRenew) sleepTimer.cancel();
      if (sleepUntil <= now && sleepTimer.isRinging() && isPlainPage(state)) return;
      if (cancelIdle !== undefined && (shouldRenew || !needsIdlePeriod)) dropIdleRequest();

      if (needsIdlePeriod) requestIdlePeriod();
      if (frameUse !== 'none')
        (frameTurns ??= host.openFrameTurns!(onFrameStep)).requestTurn(queued);
      if (frameUse === 'request') requestOwnFrame();
      if (taskUse === 'afterPaint' && awaitedTask === undefined) {
        requestTaskAfterPaint(now);
      } else if (taskUse !== 'none' || awaitedTask !== undefined) {
        requestTask(now);
      } else {
        paintAwaitedUntil = undefined;
        // Many rings are dear to move, as each added timer does.
        sleepTimer.ringAt(sleepUntil, now, shouldRenew ? 1 : dueCount);
        workerAlarm.ringAt(workerUntil, now);
      }
    },
    sleepTimer,
    closeTurnSources,
    close() {
      dropOwnFrame();
      closeTurnSources();
      hasLostTask = false;
      workerAlarm.close();
    },
  };
}
