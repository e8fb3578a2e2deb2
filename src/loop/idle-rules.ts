/*
 * When idle callbacks run. The engine starts the idle periods where it can, and the loop starts
 * them elsewhere. Either way, our own timers and frames cut into them. These functions only read
 * the state.
 */
import { min } from '../math.js';
import { dueAtOf, firstTimer } from './queue.js';
import { expectsFrame } from './frame-rules.js';
import { isIdle } from './timer.js';
import { USUAL_FRAME } from './state.js';
import type { IdlePeriod, LoopState } from './state.js';
import type { Timer } from './timer.js';

const MAX_PERIOD = 50;
const MIN_TIME_LEFT = 1;

/** An engine may give a hidden page no idle periods at all, and our policies promise some. */
function doesEngineStartPeriods(state: LoopState): boolean {
  return state.host.requestIdle !== undefined && state.isInForeground;
}

/** When one of our timers or frames next needs the thread. */
export function busyAt(state: LoopState, now: number): number {
  // The gaps in a chain of light timeouts do count as idle, or a polling loop would starve us.
  const aboutToRun = firstTimer(
    state.queue,
    ({ role }) =>
      role === 'immediate' ||
      role === 'lastTask' ||
      role === 'short' ||
      (role === 'chained' && state.isChainBusy),
  );
  if (aboutToRun !== undefined) return now;
  const hasFrame = expectsFrame(state, now);
  const next = firstTimer(
    state.queue,
    ({ role }) =>
      role === 'chained' ||
      role === 'timed' ||
      role === 'taskDelay' ||
      (role === 'everyFrame' && !hasFrame),
  );
  return min(dueAtOf(next), hasFrame ? state.frames.nextFrameAt : Infinity);
}

function fitsPeriod({ idlePeriod }: LoopState, timer: Timer, now: number): boolean {
  return idlePeriod.endsAt - now >= MIN_TIME_LEFT && timer.serial <= idlePeriod.lastSerial;
}

function hasTimeToSpare(state: LoopState, now: number): boolean {
  return busyAt(state, now) - now >= MIN_TIME_LEFT;
}

/** The idle callback that may run now, if any. */
export function nextIdleCallback(state: LoopState, now: number): Timer | undefined {
  const first = firstTimer(state.queue, isIdle);
  return first && fitsPeriod(state, first, now) && hasTimeToSpare(state, now) ? first : undefined;
}

export function needsEnginePeriod(state: LoopState, now: number): boolean {
  const first = firstTimer(state.queue, isIdle);
  return first !== undefined && doesEngineStartPeriods(state) && !fitsPeriod(state, first, now);
}

/** When to wake for idle callbacks. A timer or frame that is in their way brings its own wake-up. */
export function idleWakeUpAt(state: LoopState, now: number): number {
  const first = firstTimer(state.queue, isIdle);
  if (first === undefined || needsEnginePeriod(state, now)) return Infinity;
  if (!hasTimeToSpare(state, now))
    return expectsFrame(state, now) ? state.frames.giveUpAt : Infinity;
  return fitsPeriod(state, first, now) ? now : state.idlePeriod.nextStartsAt;
}

export function enginePeriod(
  { lastSerial }: LoopState,
  engineDeadline: { timeRemaining(): number },
  now: number,
): IdlePeriod {
  const endsAt = now + min(engineDeadline.timeRemaining(), MAX_PERIOD);
  return { endsAt, nextStartsAt: endsAt, lastSerial, engineDeadline };
}

/** The period that the loop starts now, if it is time for one. */
export function ownPeriod(state: LoopState, now: number): IdlePeriod | undefined {
  const isWanted =
    now >= state.idlePeriod.nextStartsAt && firstTimer(state.queue, isIdle) !== undefined;
  if (!isWanted || doesEngineStartPeriods(state) || !hasTimeToSpare(state, now)) return undefined;
  const { frames, lastSerial } = state;
  const hasFrame = expectsFrame(state, now);
  if (hasFrame || state.host.isVirtual || !state.isInForeground) {
    const endsAt = min(now + MAX_PERIOD, hasFrame ? frames.nextFrameAt : Infinity);
    return { endsAt, nextStartsAt: endsAt, lastSerial };
  }
  // A CSS animation or a scroll may be running unseen. Half of every frame is left to it.
  const frameLength = min(frames.frameLength, USUAL_FRAME);
  return { endsAt: now + frameLength / 2, nextStartsAt: now + frameLength, lastSerial };
}
