/*
 * A timer that fell due while it was held would natively have fired before the user came back. So it
 * fires before the page hears of the return, when a listener could still take that for activity.
 */
import type { ReturnSteps } from '../host/host.js';
import type { Loop } from '../loop/event-loop.js';
import { clockOf } from '../loop/outer-timers.js';
import { compareDeadlines, isAbandoned } from '../loop/timer.js';
import type { Timer } from '../loop/timer.js';
import { min } from '../math.js';
import type { Restarts } from './restarts.js';

/** Each takes a listener on four events. Any more follow in order, in tasks. */
const MAX_BATCH = 1000;

export interface ReturnBatch {
  /** To be called while the page is hidden, with the most timers that can be overdue. */
  makeRoom(count: number): void;
  /** For timers that have their new rulings. Those that are overdue fire in the event under way. */
  start(timers: Timer[]): void;
  /**
   * A listener that is older than ours may hear of the return first. A timeout that was overdue by
   * then would have fired, so it still does, and the cancel goes to one that renews it.
   */
  defersCancel(timer: Timer): boolean;
  /** Whether the timer still waits for its place in the batch. */
  includes(timer: Timer): boolean;
  end(): void;
}

function isOverdue(timer: Timer, now: number): boolean {
  const { kind, role, dueAt, deadline, outerClock, outerTimer } = timer;
  const waitsForDeadline = kind !== 'immediate' && role !== undefined && role !== 'idle';
  if (!waitsForDeadline || dueAt > deadline || isAbandoned(timer)) return false;
  return outerClock === undefined ? deadline <= now : outerTimer?.isOverdue === true;
}

function findOverdue(timers: Timer[], now: number): Timer[] {
  const overdue = timers.filter((timer) => isOverdue(timer, now)).sort(compareDeadlines);
  // A short timeout was never held, and may be from this very task. It joins only to keep its order.
  while (overdue.at(-1)?.role === 'short') overdue.pop();
  return overdue.slice(0, MAX_BATCH);
}

export function createReturnBatch(loop: Loop, restarts: Restarts, onEnd: () => void): ReturnBatch {
  const { state } = loop;
  let steps: ReturnSteps | undefined;
  /** The last to fire comes first. */
  let waiting: Timer[] = [];
  let startedAt = 0;

  function end(): void {
    steps?.close();
    steps = undefined;
    waiting = [];
    restarts.cancelUnfired();
    onEnd();
  }

  function step(): void {
    if (!state.isInForeground) return;
    let timer = waiting.pop();
    // An earlier callback may have cancelled it, or paused its scope.
    while (timer !== undefined && !isOverdue(timer, startedAt)) timer = waiting.pop();
    if (timer === undefined) end();
    else restarts.fire(timer);
  }

  return {
    end,
    includes: (timer) => waiting.includes(timer),

    defersCancel(timer) {
      const { kind, deadline, dueAt, stoppedAt } = timer;
      const isHeldTimeout = kind === 'timeout' && dueAt > deadline && stoppedAt === undefined;
      if (state.isInForeground || !isHeldTimeout || steps?.isOvertaken?.() !== true) return false;
      if (deadline > clockOf(state, timer).now()) return false;
      restarts.oweCancel(timer);
      return true;
    },

    makeRoom(count) {
      steps ??= state.host.openReturnSteps?.(step);
      // One more ends the batch.
      steps?.reserve(min(count, MAX_BATCH) + 1);
    },

    start(candidates) {
      startedAt = state.host.now();
      waiting = steps === undefined ? [] : findOverdue(candidates, startedAt).reverse();
      if (waiting.length === 0) end();
      else steps!.start?.();
    },
  };
}
