import { ceil, max, min } from '../math.js';
import { framesCarryTicks, hasAutoThreshold } from './frame-rules.js';
import { USUAL_FRAME } from './state.js';
import type { LoopState } from './state.js';
import { roundTime } from './time.js';
import { MAX_NESTING, SHORT_DELAY } from './timer.js';
import type { Timer } from './timer.js';

/** An interval this close to a frame's length, as a share of it, locks to every frame. */
const LOCK_RANGE = 0.1;
/** The grid is searched from this long after now, so that rounding cannot give now again. */
const HAIR = 1e-3;

/** A native timer keeps its own clock, so by ours `now` may be just short of the deadline. */
function nextOnGrid(deadline: number, period: number, now: number): number {
  return deadline + period * max(ceil((now + HAIR - deadline) / period), 1);
}

/** The deadline of the next tick of an interval that frames pace. */
function nextFrameTick(state: LoopState, deadline: number, period: number, now: number): number {
  const { frameLength } = state.frames;
  const isSubFrame = period < frameLength * (1 - LOCK_RANGE);
  // A page that drops frames measures them too long, so neither case below fully trusts the length.
  if (!framesCarryTicks(state, now)) {
    const pace = isSubFrame ? max(period, min(frameLength, USUAL_FRAME)) : period;
    return nextOnGrid(deadline, pace, now);
  }
  if (isSubFrame) return nextOnGrid(deadline, period, now);
  return max(now + 1, deadline + period / (1 + LOCK_RANGE));
}

/** Moves an interval on to its next tick: on the grid of its first deadline, unless it locks to frames. */
export function advanceInterval(state: LoopState, timer: Timer, now: number): void {
  const period = max(timer.delay, timer.nesting > MAX_NESTING ? SHORT_DELAY : 1);
  if (timer.nesting > 0) timer.nesting++;
  if (timer.outerClock !== undefined) {
    timer.deadline = timer.outerTimer!.firesAt;
    return;
  }
  const { deadline } = timer;
  const { frameLength } = state.frames;
  const keepsOwnRate =
    period > frameLength * (1 + LOCK_RANGE) ||
    state.settings.sleepThreshold === 0 ||
    (period < frameLength * (1 - LOCK_RANGE) && hasAutoThreshold(state));
  timer.role = keepsOwnRate ? 'timed' : 'everyFrame';
  timer.deadline = roundTime(
    keepsOwnRate ? nextOnGrid(deadline, period, now) : nextFrameTick(state, deadline, period, now),
  );
}
