/* The loop's one decision. It reads the state and the time, and changes nothing. */
import { min } from '../math.js';
import { WALL_CHECK_INTERVAL } from './countdown.js';
import { dueAtOf, firstTimer, needsWallCheck } from './queue.js';
import { nextTimer } from './next-timer.js';
import {
  awaitsPaint,
  findFarDeadline,
  frameGiveUpAt,
  framesCarryTicks,
  hasAutoThreshold,
  isWithinThreshold,
  mayJoinNextFrame,
  reachesNextFrame,
  ticksWantFrames,
} from './frame-rules.js';
import { awaitsGesture, GESTURE_TIMEOUT } from './gesture-timers.js';
import { idleWakeUpAt, needsEnginePeriod } from './idle-rules.js';
import type { LoopState } from './state.js';
import {
  hasDeadline,
  isEveryFrame,
  isIdle,
  isLastTask,
  isTimed,
  runsOnlyInTask,
  SHORT_DELAY,
} from './timer.js';
import type { Timer, TimerHeap } from './timer.js';
import { findSharedWakeUp } from './tolerance.js';

/** `join` takes part in a frame that is coming anyway, and `request` asks for one. */
export type FrameUse = 'none' | 'join' | 'request';

/** `afterPaint` lets the page paint before it asks for the task. */
export type TaskUse = 'none' | 'atOnce' | 'afterPaint';

/** What to ask of the platform. Whichever comes first starts the next turn. */
export interface Wait {
  readonly type: 'wait';
  readonly taskUse: TaskUse;
  readonly frameUse: FrameUse;
  /** For the sleep timer. Behind a frame, it is when to do without that frame. */
  readonly sleepUntil: number;
  /** For the worker, which is on time in a hidden tab. */
  readonly workerUntil: number;
  readonly needsIdlePeriod: boolean;
  /** The next value of the state's `sleepsFor`. */
  readonly sleepsFor: number;
}

export type Action = { readonly type: 'fire'; readonly timer: Timer } | Wait;

interface PartialWait {
  readonly wakeAt: number;
  readonly frameUse: FrameUse;
}

const NO_WAIT: PartialWait = { wakeAt: Infinity, frameUse: 'none' };

const usesWorker = (heap: TimerHeap): boolean => heap.wokenBy === 'worker' && hasDeadline(heap);

const isPacedByClock = (heap: TimerHeap): boolean => hasDeadline(heap) && !isEveryFrame(heap);

/** For a deadline that is met by a frame that we request, unless frames have stopped. */
function waitForOwnFrame(
  state: LoopState,
  deadline: number,
  releasedUntil: number,
  now: number,
): PartialWait {
  const waits = deadline > releasedUntil && framesCarryTicks(state, now);
  const giveUpAt = frameGiveUpAt(state, now);
  return { wakeAt: waits && giveUpAt > deadline ? giveUpAt : deadline, frameUse: 'request' };
}

function waitForTimed(state: LoopState, now: number): PartialWait {
  const first = firstTimer(state.queue, isTimed);
  if (first === undefined) return NO_WAIT;
  const deadline = first.dueAt;
  const releasedUntil = state.releasedUntil.timed;
  if (isWithinThreshold(state, now)) return waitForOwnFrame(state, deadline, releasedUntil, now);
  if (deadline <= releasedUntil) return { wakeAt: deadline, frameUse: 'none' };

  const { wakeAt, latestAt } = findSharedWakeUp(state, deadline);
  const joinsFrame =
    hasAutoThreshold(state) &&
    mayJoinNextFrame(state, first, now) &&
    reachesNextFrame(state, latestAt, now);
  if (joinsFrame) return { wakeAt: latestAt, frameUse: 'join' };
  // No idle callback runs while a timer is due, so it would have to sit out the tolerance too.
  const holdsUpIdle = firstTimer(state.queue, isIdle) !== undefined;
  return { wakeAt: holdsUpIdle ? deadline : wakeAt, frameUse: 'none' };
}

function waitForTicks(state: LoopState, now: number): PartialWait {
  const first = firstTimer(state.queue, isEveryFrame);
  if (first === undefined) return NO_WAIT;
  const deadline = first.dueAt;
  if (!ticksWantFrames(state, now)) return { wakeAt: deadline, frameUse: 'none' };
  return waitForOwnFrame(state, deadline, state.releasedUntil.everyFrame, now);
}

/** A timer that keeps a gesture is woken by a native timer of its own, and no later one may pass. */
function allowForGesture(state: LoopState, wakeAt: number, now: number): number {
  const first = firstTimer(state.queue, isPacedByClock);
  const isInTheWay = first !== undefined && awaitsGesture(first, now) && wakeAt >= first.dueAt;
  return isInTheWay ? first.dueAt + GESTURE_TIMEOUT : wakeAt;
}

/**
 * A native timer that is set inside another counts as nested. A brief one is then clamped, and in a
 * hidden page Chromium lets it fire only once a minute, so those sleeps start in a task.
 * https://developer.chrome.com/blog/timer-throttling-in-chrome-88#intensive_throttling
 */
function startsInTask(state: LoopState, sleepUntil: number, now: number): boolean {
  if (sleepUntil <= now) return true;
  if (sleepUntil === Infinity || state.turn?.source === 'task') return false;
  const isInHiddenTimer = !state.isInForeground && state.running !== undefined;
  return isInHiddenTimer || sleepUntil - now <= SHORT_DELAY - 1;
}

/** For a wait that needs a task. */
function chooseTaskUse(state: LoopState, sleepUntil: number, now: number): TaskUse {
  if (sleepUntil > now) return 'atOnce';
  const first = firstTimer(state.queue, isPacedByClock);
  const isDue = first !== undefined && first.dueAt <= now;
  return isDue && awaitsPaint(state, first) ? 'afterPaint' : 'atOnce';
}

/** A virtual host reports each sleep, so a month of waiting needs no checks there. */
function nextWallCheck({ host, queue }: LoopState, now: number): number {
  const isNeeded = host.isVirtual !== true && queue.some(needsWallCheck);
  return isNeeded ? now + WALL_CHECK_INTERVAL : Infinity;
}

function nextWait(state: LoopState, now: number): Wait {
  const timed = waitForTimed(state, now);
  const ticks = waitForTicks(state, now);
  const dueAt = min(
    min(timed.wakeAt, ticks.wakeAt),
    dueAtOf(firstTimer(state.queue, runsOnlyInTask)),
  );
  const wallCheckAt = nextWallCheck(state, now);
  const workAt = min(allowForGesture(state, dueAt, now), idleWakeUpAt(state, now));
  const sleepUntil = min(workAt, wallCheckAt);
  const punctualAt = dueAtOf(firstTimer(state.queue, usesWorker));
  const hasLastTask = firstTimer(state.queue, isLastTask) !== undefined;
  const needsTask = startsInTask(state, sleepUntil, now) || punctualAt <= now || hasLastTask;
  const frameUse = ticks.frameUse === 'request' ? 'request' : timed.frameUse;
  return {
    type: 'wait',
    taskUse: needsTask ? chooseTaskUse(state, sleepUntil, now) : 'none',
    frameUse,
    sleepUntil,
    workerUntil: punctualAt === Infinity ? Infinity : min(punctualAt, wallCheckAt),
    needsIdlePeriod: needsEnginePeriod(state, now),
    sleepsFor:
      frameUse === 'request' ? -Infinity : (findFarDeadline(state, now) ?? state.sleepsFor),
  };
}

export function nextAction(state: LoopState, now: number): Action {
  const timer = nextTimer(state, now);
  return timer === undefined ? nextWait(state, now) : { type: 'fire', timer };
}
