/* When timers wait for a frame. These functions only read the state. */
import { abs, max } from '../math.js';
import { dueAtOf, firstTimer } from './queue.js';
import type { LoopState } from './state.js';
import { isTimed, mayRunInFrame, SHORT_DELAY } from './timer.js';
import type { Timer } from './timer.js';
import { findSharedWakeUp } from './tolerance.js';

/** A frame that takes longer than this to come means that frames have stopped. */
export const FRAME_TIMEOUT = 75;
/** Under a numeric `sleepThreshold`, a timer joins an animation this many frames ahead. */
const FRAMES_AHEAD = 3;

export const hasAutoThreshold = ({ settings }: LoopState): boolean =>
  settings.sleepThreshold === 'auto';

/** Whether a frame is requested, and can still be hoped for. */
export function expectsFrame(state: LoopState, now: number): boolean {
  const { requestCount, giveUpAt } = state.frames;
  return state.isInForeground && requestCount > 0 && now < giveUpAt;
}

/** When to stop waiting for the frame that is requested, or would be now. */
export function frameGiveUpAt({ frames }: LoopState, now: number): number {
  return frames.requestCount > 0 ? frames.giveUpAt : now + FRAME_TIMEOUT;
}

/** Whether the settings and the host let any timer run in a frame. */
export function canUseFrames(state: LoopState): boolean {
  const hasFrameTurns = state.host.openFrameTurns !== undefined;
  return hasFrameTurns && state.settings.sleepThreshold !== 0 && state.isInForeground;
}

/** Frames can stop on a page that reports itself visible. */
function areFramesPrompt(state: LoopState, now: number): boolean {
  return !state.frames.wasLate && now < frameGiveUpAt(state, now);
}

/** Under a numeric `sleepThreshold`: the first deadline, if it is too far to be met by frames. */
export function findFarDeadline(state: LoopState, now: number): number | undefined {
  const { sleepThreshold } = state.settings;
  if (sleepThreshold === 'auto') return undefined;
  const deadline = dueAtOf(firstTimer(state.queue, mayRunInFrame));
  return deadline - now > sleepThreshold ? deadline : undefined;
}

/** Under a numeric `sleepThreshold`: whether the first deadline is to be met by frames. */
export function isWithinThreshold(state: LoopState, now: number): boolean {
  if (hasAutoThreshold(state) || !canUseFrames(state)) return false;
  const { requestCount, hasOwnRequest, frameLength } = state.frames;
  const deadline = dueAtOf(firstTimer(state.queue, mayRunInFrame));
  const isAnimating = requestCount > (hasOwnRequest ? 1 : 0);
  if (isAnimating && deadline - now <= FRAMES_AHEAD * frameLength) return true;
  // Timers that were set together wake together: no frame starts for a sleep's last moments.
  const endsSleep = abs(deadline - state.sleepsFor) <= SHORT_DELAY;
  return findFarDeadline(state, now) === undefined && !endsSleep;
}

/** Whether frames are to be requested for the intervals that they pace. */
export function ticksWantFrames(state: LoopState, now: number): boolean {
  return hasAutoThreshold(state) ? canUseFrames(state) : isWithinThreshold(state, now);
}

/** Whether the intervals that frames pace wait for the next one. */
export function framesCarryTicks(state: LoopState, now: number): boolean {
  return ticksWantFrames(state, now) && areFramesPrompt(state, now);
}

/** Under `auto`: whether a frame is coming anyway by which the timer is due, and may take it. */
export function mayJoinNextFrame(state: LoopState, timer: Timer, now: number): boolean {
  const { frames } = state;
  return (
    expectsFrame(state, now) &&
    canUseFrames(state) &&
    !frames.wasLate &&
    timer.serial <= frames.shownSerial &&
    timer.dueAt <= max(frames.nextFrameAt, now)
  );
}

/**
 * Whether a task must not run this timer yet, because it could pass the paint of what was done when
 * the timer was set. Like any native timer, the sleep timer lets that paint go first.
 */
export function awaitsPaint(state: LoopState, timer: Timer): boolean {
  return (
    state.host.waitForPaint !== undefined &&
    state.isInForeground &&
    isTimed(timer) &&
    timer.serial > max(state.wokenSerial, state.frames.shownSerial)
  );
}

/** Whether a tolerance that runs out at `latestAt` lasts until the next frame. */
export function reachesNextFrame({ frames }: LoopState, latestAt: number, now: number): boolean {
  return latestAt >= frames.nextFrameAt && latestAt > now;
}

/** Whether the `timed` timers that are due wait for the next frame. */
export function framesCarryTimed(state: LoopState, now: number): boolean {
  if (!hasAutoThreshold(state)) return framesCarryTicks(state, now);
  const first = firstTimer(state.queue, isTimed);
  if (first === undefined || !mayJoinNextFrame(state, first, now)) return false;
  return reachesNextFrame(state, findSharedWakeUp(state, first.dueAt).latestAt, now);
}
