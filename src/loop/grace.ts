/*
 * Each timer's grace starts when the page was hidden, or later if something other than a timer set
 * it. Timers that are due within their grace have lanes of their own, which `pause` leaves open. So
 * the end of a grace is no event, and needs no wake-up.
 */
import { max } from '../math.js';
import type { LoopState } from './state.js';
import type { Timer } from './timer.js';

/** For a timer that is being set in the background. */
export function startGrace({ running }: LoopState, timer: Timer): void {
  timer.graceStart = running === undefined ? timer.setAt : running.graceStart;
}

export function isDueInGrace(state: LoopState, timer: Timer, deadline: number): boolean {
  const { grace = 0 } = state.settings;
  if (grace === 0 || state.presence === 'foreground') return false;
  return deadline < max(timer.graceStart ?? 0, state.wakefulness.leftAt) + grace;
}
