import { max } from '../math.js';
import { deadlineOf } from '../loop/deadline-queue.js';
import type { BackgroundPolicy } from '../loop/settings.js';
import type { LoopState } from '../loop/state.js';
import type { Timer, TimerKind } from '../loop/timer.js';

export interface PendingTimer {
  handle: number;
  kind: TimerKind;
  /** Milliseconds. 0 for one that is due, or that waits for a frame or for idle time. */
  timeLeft: number;
  policy: BackgroundPolicy;
  label: string | undefined;
  /** With `dev`, the stack of the call that made it. */
  origin: string | undefined;
}

/** The browser runs a string handler, and throttles it, so it is in no lane. */
function isStringHandler({ lane, kind }: Timer): boolean {
  return lane === undefined && (kind === 'timeout' || kind === 'interval');
}

function timeLeftOf(timer: Timer, now: number): number {
  if (isStringHandler(timer)) return max(timer.deadline - now, 0);
  return timer.lane === undefined ? 0 : max(deadlineOf(timer) - now, 0);
}

export function describeTimer(state: LoopState, timer: Timer, now: number): PendingTimer {
  const { handle, kind, traits, origin } = timer;
  return {
    handle,
    kind,
    timeLeft: timeLeftOf(timer, now),
    policy: isStringHandler(timer) ? 'throttle' : (traits.background ?? state.settings.background),
    label: traits.label,
    origin,
  };
}
