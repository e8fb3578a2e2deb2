import { String } from '../builtins.js';
import { currentDeadline } from '../loop/countdown.js';
import { clockOf } from '../loop/outer-timers.js';
import type { LoopState } from '../loop/state.js';
import { isAbandoned } from '../loop/timer.js';
import type { Timer, TimerKind } from '../loop/timer.js';
import { abs, max } from '../math.js';
import type { BackgroundPolicy, Settings } from '../settings.js';

export interface PendingTimer {
  handle: number;
  kind: TimerKind;
  /** Milliseconds. 0 for one that is due, or that waits for a frame or for idle time. */
  timeLeft: number;
  policy: BackgroundPolicy;
  label: string | undefined;
  /** The label of its scope, or of its package under the plugin. Only a timer of a scope has it. */
  scope?: string;
  /** Whether it waits for the page to return, for a wake-up of `doze`, or for its scope to resume. */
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

/** The browser runs a string handler, and throttles it. */
const isStringHandler = ({ kind, role }: Timer): boolean =>
  role === undefined && (kind === 'timeout' || kind === 'interval');

function isHeld(state: LoopState, { kind, role, dueAt, deadline, traits }: Timer): boolean {
  if (kind === 'animationFrame') return !state.isInForeground || traits.scope?.status === 'paused';
  return role !== undefined && dueAt > deadline;
}

export function describeTimer(
  state: LoopState,
  settings: Settings,
  timer: Timer,
  hostNow: number,
): PendingTimer {
  const { handle, kind, traits, origin } = timer;
  const now = timer.outerClock?.now() ?? hostNow;
  const hasCountdown = kind === 'timeout' || kind === 'interval';
  return {
    handle: abs(handle),
    kind,
    timeLeft: hasCountdown ? max(currentDeadline(timer, clockOf(state, timer), now) - now, 0) : 0,
    policy: isStringHandler(timer) ? 'throttle' : (traits.background ?? settings.background),
    held: isHeld(state, timer),
    age: now - timer.setAt,
    label: (traits.task ?? traits).label,
    ...(traits.scope && { scope: traits.scope.label ?? '' }),
    period: kind === 'interval' ? timer.delay : undefined,
    name: String(timer.callback.name),
    origin,
  };
}

/** Oldest first. An idle callback and its `timeout` count as one. */
export function describeTimers(
  state: LoopState,
  settings: Settings,
  timers: Timer[],
): PendingTimer[] {
  const now = state.host.now();
  return timers
    .filter((timer) => timer.handle > 0 && !isAbandoned(timer))
    .sort((a, b) => a.serial - b.serial)
    .map((timer) => describeTimer(state, settings, timer, now));
}
