/* Where a timer waits, by its ruling: in the queue, on an outer timer, or nowhere while it is held. */
import { abs, max } from '../math.js';
import { currentDeadline, MIN_SYSTEM_SLEEP, startCountdown } from './countdown.js';
import { dropGesture } from './gesture-timers.js';
import { clockOf, createOuterTimers, dropOuterTimer } from './outer-timers.js';
import { dequeue, enqueue, needsWallCheck } from './queue.js';
import type { LoopState } from './state.js';
import type { Ruling, Timer } from './timer.js';

export interface Placement {
  /**
   * Asks for the timer's ruling, and obeys it. `now` is on the timer's clock. If that sets an outer
   * timer, it returns that one's handle.
   */
  place(timer: Timer, now: number): number | undefined;
  /** Moves the queued timers that count the time for which the computer slept, if it has. */
  noticeSystemSleep(now: number): void;
}

/** Nothing waits for the timer any more. */
export function unplace(timer: Timer): void {
  dequeue(timer);
  dropGesture(timer);
  dropOuterTimer(timer);
  timer.role = undefined;
  if (timer.stoppedAt !== undefined) timer.stoppedAt = undefined;
}

/** `fireOutside` is for a timer whose outer timer has called back. */
export function createPlacement(
  state: LoopState,
  ruleOn: (timer: Timer) => Ruling,
  fireOutside: (timer: Timer) => void,
): Placement {
  const { host, queue } = state;
  const waitOutside = createOuterTimers(state, fireOutside, (timer) =>
    place(timer, clockOf(state, timer).now()),
  );
  let wallLead = 0;

  function place(timer: Timer, now: number): number | undefined {
    const clock = clockOf(state, timer);
    const deadline = currentDeadline(timer, clock, now);
    const hasMoved = deadline !== timer.deadline;
    dequeue(timer);
    dropGesture(timer);
    timer.deadline = deadline;
    const ruling = ruleOn(timer);
    startCountdown(timer, ruling, clock, now);
    timer.dueAt = max(deadline, ruling.notBefore);
    if (timer.dueAt > deadline) timer.heldDeadline = deadline;

    const isOutside =
      ruling.countsDown && (timer.outerClock !== undefined || ruling.wokenBy === 'outerTimer');
    if (hasMoved || !isOutside) dropOuterTimer(timer);
    if (isOutside) return waitOutside(timer, now);
    if (timer.dueAt < Infinity) enqueue(queue, timer, ruling);
    return undefined;
  }

  return {
    place,

    noticeSystemSleep(now) {
      if (!queue.some(needsWallCheck)) return;
      const lead = host.wallNow() - now;
      if (abs(lead - wallLead) <= MIN_SYSTEM_SLEEP) return;
      wallLead = lead;
      const wallTimers = queue.filter(needsWallCheck).flatMap(({ timers }) => timers);
      for (const timer of wallTimers) place(timer, now);
    },
  };
}
