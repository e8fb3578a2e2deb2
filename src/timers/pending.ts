import { namedRequestOf, policyInForce, releaseTime } from '../background/policy.js';
import { Math, String } from '../host/builtins.js';
import { currentDeadline } from './countdown.js';
import type { BackgroundPolicy } from './settings.js';
import { hasDeadline, SHORT_DELAY } from './kinds.js';
import type { TimerKind } from '../host/timer-names.js';
import type { Timer } from './timer.js';

export interface PendingTimer {
  handle: number;
  kind: TimerKind;
  /** Milliseconds. 0 for one that is due, or that waits for a frame or for idle time. */
  timeLeft: number;
  policy: BackgroundPolicy;
  /** The pattern of `requests` from which it has taken its policy, if it has. */
  pattern?: string;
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

export function describeTimer(timer: Timer): PendingTimer {
  const { handle, kind, traits, origin, timing } = timer;
  const { clock, page } = timing;
  const now = clock.now();
  const named = namedRequestOf(timer);
  return {
    handle,
    kind,
    timeLeft: hasDeadline(timer) ? Math.max(currentDeadline(timer, now) - now, 0) : 0,
    policy: traits.background ?? named?.policy ?? page.context.settings.background,
    // The clamp on a deep chain is no hold.
    held: releaseTime(timer, policyInForce(timer, page), page) > timer.deadline + SHORT_DELAY,
    age: now - timer.setAt,
    ...(named && { pattern: named.pattern }),
    label: traits.label,
    ...(traits.scope && { scope: traits.scope.label ?? '' }),
    period: kind === 'interval' ? timer.delay : undefined,
    name: String(timer.callback.name),
    origin,
  };
}

/** A frame observer is no timer, though it waits like one. */
export const isListed = ({ traits }: Timer): boolean => traits.use !== 'frameObserver';

/** Oldest first. */
export function describeTimers(timers: Timer[]): PendingTimer[] {
  return timers
    .filter(isListed)
    .sort((a, b) => a.setAt - b.setAt || a.serial - b.serial)
    .map(describeTimer);
}
