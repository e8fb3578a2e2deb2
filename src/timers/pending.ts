import { String } from '../builtins.js';
import { max } from '../math.js';
import { deadlineOf, settle } from '../loop/deadline-queue.js';
import { directFlow, directTimeLeft } from '../loop/direct-timers.js';
import type { BackgroundPolicy } from '../loop/settings.js';
import { isInForeground } from '../loop/state.js';
import type { LoopState } from '../loop/state.js';
import type { Timer, TimerKind } from '../loop/timer.js';

export interface PendingTimer {
  handle: number;
  kind: TimerKind;
  /** Milliseconds. 0 for one that is due, or that waits for a frame or for idle time. */
  timeLeft: number;
  policy: BackgroundPolicy;
  label: string | undefined;
  /** The label of its scope, or of its package under the plugin. Only a timer of a scope has it. */
  scope?: string;
  /** Whether it waits for the page to return, or for its scope to resume. */
  held: boolean;
  /** An interval's, in milliseconds. */
  period: number | undefined;
  /** Milliseconds since it was set. */
  age: number;
  /** Its callback's. */
  name: string;
  /** With `dev`, the stack of the call that made it. */
  origin: string | undefined;
}

type Standing = Pick<PendingTimer, 'timeLeft' | 'policy' | 'held' | 'age'>;

function standingOf(state: LoopState, timer: Timer, now: number): Standing {
  const { lane, kind, setAt } = timer;
  const policy = timer.traits.background ?? state.settings.background;
  const age = now - setAt;
  const direct = state.directTimers[timer.serial];
  if (direct !== undefined) {
    const held = directFlow(state, direct) !== 'open';
    return { timeLeft: directTimeLeft(direct), policy, held, age: direct.clock.now() - setAt };
  }
  const stopped = timer.member?.stopped;
  if (stopped !== undefined) return { timeLeft: max(stopped.timeLeft, 0), policy, held: true, age };
  if (kind === 'immediate') return { timeLeft: 0, policy, held: lane?.flow === 'stopped', age };
  if (lane !== undefined) {
    return { timeLeft: max(deadlineOf(timer) - now, 0), policy, held: lane.flow !== 'open', age };
  }
  if (kind === 'animationFrame')
    return {
      timeLeft: 0,
      policy,
      held: !isInForeground(state) || timer.traits.group?.status === 'paused',
      age,
    };
  // The browser runs a string handler, and throttles it.
  return { timeLeft: max(timer.deadline - now, 0), policy: 'throttle', held: false, age };
}

export function describeTimer(state: LoopState, timer: Timer, now: number): PendingTimer {
  const { handle, kind, traits, origin } = timer;
  return {
    handle,
    kind,
    ...standingOf(state, timer, now),
    label: (traits.task ?? traits).label,
    ...(traits.group && { scope: traits.group.label ?? '' }),
    period: kind === 'interval' ? timer.delay : undefined,
    name: String(timer.callback.name),
    origin,
  };
}

/** A timer whose fake clock has been taken away belongs to a test that is over. */
export function leaveOutAbandoned({ directTimers }: LoopState, timers: Timer[]): Timer[] {
  return timers.filter(({ serial }) => directTimers[serial]?.clock.isGone() !== true);
}

/** Oldest first. */
export function describeTimers(state: LoopState, timers: Timer[]): PendingTimer[] {
  const now = state.host.now();
  settle(state, now);
  return leaveOutAbandoned(state, timers)
    .sort((a, b) => a.serial - b.serial)
    .map((timer) => describeTimer(state, timer, now));
}
