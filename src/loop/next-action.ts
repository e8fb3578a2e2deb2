/* The loop's one decision. It reads the state and the time, and changes nothing. */
import { min } from '../math.js';
import { countQueued, deadlineOf, firstTimer } from './deadline-queue.js';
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
import { awaitsGesture, GESTURE_LIFETIME } from './gestures.js';
import { idleWakeUpAt, needsEnginePeriod } from './idle-rules.js';
import { hasDeadlines, isEveryFrame, isIdle, isLastTask, isTimed, runsOnlyInTask } from './lane.js';
import type { Lane } from './lane.js';
import { isPlainPage } from './plain-page.js';
import { policyOf } from './policy.js';
import type { LoopState } from './state.js';
import { SHORT_DELAY } from './timer.js';
import type { Timer } from './timer.js';
import { findSharedWakeUp } from './tolerance.js';

/** `join` takes part in a frame that is coming anyway, and `request` asks for one. */
export type FrameUse = 'none' | 'join' | 'request';

/** `afterPaint` asks for the task from a ring, which lets the page paint first. */
export type TaskUse = 'none' | 'atOnce' | 'afterPaint';

/** What to ask of the platform. Whichever comes first starts the next turn. */
export interface Wait {
  readonly type: 'wait';
  readonly taskUse: TaskUse;
  readonly frameUse: FrameUse;
  /** For the sleep timer. Behind a frame, it is when to do without that frame. */
  readonly sleepUntil: number;
  /** How many timers are known to be due then. */
  readonly dueCount: number;
  /** For the worker, which is on time in a hidden tab. */
  readonly workerUntil: number;
  readonly needsIdlePeriod: boolean;
  /** The next value of the state's `sleepsFor`. */
  readonly sleepsFor: number;
}

export type Action = { readonly type: 'fire'; readonly timer: Timer } | Wait;

interface LaneWait {
  readonly wakeAt: number;
  readonly frameUse: FrameUse;
}

const NO_WAIT: LaneWait = { wakeAt: Infinity, frameUse: 'none' };

const isWall = (lane: Lane): boolean => lane.isWall;

const isPacedByClock = (lane: Lane): boolean => hasDeadlines(lane) && !isEveryFrame(lane);

/** For a deadline that is met by a frame that we request, unless frames have stopped. */
function waitForOwnFrame(
  state: LoopState,
  deadline: number,
  releasedUntil: number,
  now: number,
): LaneWait {
  const waits = deadline > releasedUntil && framesCarryTicks(state, now);
  const giveUpAt = frameGiveUpAt(state, now);
  return { wakeAt: waits && giveUpAt > deadline ? giveUpAt : deadline, frameUse: 'request' };
}

function waitForTimed(state: LoopState, now: number): LaneWait {
  const first = firstTimer(state, isTimed);
  if (first === undefined) return NO_WAIT;
  const deadline = deadlineOf(first);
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
  const holdsUpIdle = firstTimer(state, isIdle) !== undefined;
  return { wakeAt: holdsUpIdle ? deadline : wakeAt, frameUse: 'none' };
}

function waitForTicks(state: LoopState, now: number): LaneWait {
  const first = firstTimer(state, isEveryFrame);
  if (first === undefined) return NO_WAIT;
  const deadline = deadlineOf(first);
  if (!ticksWantFrames(state, now)) return { wakeAt: deadline, frameUse: 'none' };
  return waitForOwnFrame(state, deadline, state.releasedUntil.everyFrame, now);
}

/** A timer that keeps a gesture is woken by a native timer of its own, and no later one may pass. */
function allowForGesture(state: LoopState, wakeAt: number, now: number): number {
  const first = firstTimer(state, isPacedByClock);
  const isInTheWay =
    first !== undefined && awaitsGesture(first, now) && wakeAt >= deadlineOf(first);
  return isInTheWay ? deadlineOf(first) + GESTURE_LIFETIME : wakeAt;
}

function punctualDeadline(state: LoopState): number {
  if (state.presence !== 'hidden') return Infinity;
  return deadlineOf(
    firstTimer(state, (lane) => hasDeadlines(lane) && policyOf(state, lane) === 'run'),
  );
}

/** A native timer that is set inside another may be clamped, so a brief sleep starts in a task. */
function startsInTask({ turn }: LoopState, sleepUntil: number, now: number): boolean {
  return sleepUntil <= now || (sleepUntil - now <= SHORT_DELAY - 1 && turn?.source !== 'task');
}

/** For a wait that needs a task. */
function chooseTaskUse(state: LoopState, sleepUntil: number, now: number): TaskUse {
  if (state.host.messagesPassPaint !== true || sleepUntil > now) return 'atOnce';
  const first = firstTimer(state, isPacedByClock);
  const isDue = first !== undefined && deadlineOf(first) <= now;
  return isDue && awaitsPaint(state, first) ? 'afterPaint' : 'atOnce';
}

/** What `nextWait` comes to on a plain page. */
function plainWait(state: LoopState, now: number): Wait {
  const first = firstTimer(state, isTimed);
  let sleepUntil = deadlineOf(first);
  let dueCount = 1;
  if (sleepUntil > state.releasedUntil.timed && countQueued(state) > 1) {
    ({ wakeAt: sleepUntil, count: dueCount } = findSharedWakeUp(state, sleepUntil));
  }
  if (first?.cancelOwnTimer !== undefined) sleepUntil = allowForGesture(state, sleepUntil, now);
  return {
    type: 'wait',
    taskUse: startsInTask(state, sleepUntil, now) ? chooseTaskUse(state, sleepUntil, now) : 'none',
    frameUse: 'none',
    sleepUntil,
    dueCount,
    workerUntil: Infinity,
    needsIdlePeriod: false,
    sleepsFor: state.sleepsFor,
  };
}

function nextWait(state: LoopState, now: number): Wait {
  if (isPlainPage(state)) return plainWait(state, now);
  const timed = waitForTimed(state, now);
  const ticks = waitForTicks(state, now);
  const dueAt = min(min(timed.wakeAt, ticks.wakeAt), deadlineOf(firstTimer(state, runsOnlyInTask)));
  const wallCheckAt = firstTimer(state, isWall) ? now + state.host.wallCheckInterval : Infinity;
  const workAt = min(allowForGesture(state, dueAt, now), idleWakeUpAt(state, now));
  const sleepUntil = min(workAt, wallCheckAt);
  const punctualAt = punctualDeadline(state);
  const hasLastTask = firstTimer(state, isLastTask) !== undefined;
  const needsTask = startsInTask(state, sleepUntil, now) || punctualAt <= now || hasLastTask;
  const frameUse = ticks.frameUse === 'request' ? 'request' : timed.frameUse;
  return {
    type: 'wait',
    taskUse: needsTask ? chooseTaskUse(state, sleepUntil, now) : 'none',
    frameUse,
    sleepUntil,
    dueCount: 1,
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
