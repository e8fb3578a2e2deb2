import { ceil, max, min } from '../math.js';
import { deadlineOf, dequeue, enqueue } from './deadline-queue.js';
import { framesCarryTicks, hasAutoThreshold } from './frame-rules.js';
import type { LaneKind } from './lane.js';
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

/** The lane and the deadline of the tick after the one that is firing. */
function nextTick(state: LoopState, timer: Timer, now: number): [LaneKind, number] {
  const deadline = deadlineOf(timer);
  const period = max(timer.delay, timer.nesting > MAX_NESTING ? SHORT_DELAY : 1);
  const { frameLength } = state.frames;
  const isSubFrame = period < frameLength * (1 - LOCK_RANGE);
  const keepsOwnRate =
    period > frameLength * (1 + LOCK_RANGE) ||
    state.settings.sleepThreshold === 0 ||
    (isSubFrame && hasAutoThreshold(state));
  if (keepsOwnRate) return ['timed', nextOnGrid(deadline, period, now)];

  // A page that drops frames measures them too long, so neither case below fully trusts the length.
  if (!framesCarryTicks(state, now)) {
    const pace = isSubFrame ? max(period, min(frameLength, USUAL_FRAME)) : period;
    return ['everyFrame', nextOnGrid(deadline, pace, now)];
  }
  if (isSubFrame) return ['everyFrame', nextOnGrid(deadline, period, now)];
  return ['everyFrame', max(now + 1, deadline + period / (1 + LOCK_RANGE))];
}

/** Queues an interval's next tick, on the grid of its first deadline unless it locks to frames. */
export function queueNextTick(state: LoopState, timer: Timer, now: number): void {
  const [kind, deadline] = nextTick(state, timer, now);
  if (timer.nesting > 0) timer.nesting++;
  dequeue(timer);
  enqueue(state, timer, kind, deadline, now);
}
