import { ceil, max, min } from '../math.js';
import { deadlineOf, requeue } from './deadline-queue.js';
import { framesCarryTicks, hasAutoThreshold } from './frame-rules.js';
import { USUAL_FRAME } from './state.js';
import type { LoopState } from './state.js';
import { MAX_NESTING, SHORT_DELAY } from './timer.js';
import type { Timer } from './timer.js';

/** An interval this close to a frame's length, as a share of it, locks to every frame. */
const LOCK_RANGE = 0.1;
/** The grid is searched from this long after now, so that rounding cannot give now again. */
const HAIR = 1e-3;

function nextOnGrid(deadline: number, period: number, now: number): number {
  return deadline + period * ceil((now + HAIR - deadline) / period);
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

/** Queues an interval's next tick, on the grid of its first deadline unless it locks to frames. */
export function queueNextTick(state: LoopState, timer: Timer, now: number): void {
  const deadline = deadlineOf(timer);
  const period = max(timer.delay, timer.nesting > MAX_NESTING ? SHORT_DELAY : 1);
  const { frameLength } = state.frames;
  const keepsOwnRate =
    period > frameLength * (1 + LOCK_RANGE) ||
    state.settings.sleepThreshold === 0 ||
    (period < frameLength * (1 - LOCK_RANGE) && hasAutoThreshold(state));
  const next = keepsOwnRate
    ? nextOnGrid(deadline, period, now)
    : nextFrameTick(state, deadline, period, now);
  if (timer.nesting > 0) timer.nesting++;
  requeue(state, timer, keepsOwnRate ? 'timed' : 'everyFrame', next, now);
}
