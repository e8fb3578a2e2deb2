/* The native timer, immediate, frame request or idle request that one of our timers waits on. */
import { Math } from '../host/builtins.js';
import { delayUntil, MAX_DELAY } from '../host/clock.js';
import { FUNCTION_NAMES } from '../host/timer-names.js';
import { hasDeadline } from './kinds.js';
import type { Timer } from './timer.js';
import { IS_REAL_BROWSER } from '../host/platform.js';

/** Node's own handle. Only this field tells that the global `clearTimeout` has been given its number. */
type NodeTimeout = { _destroyed?: boolean; refresh(): void } | undefined;

/** `ring` gets what the browser passes to an animation or idle callback. */
export function startNative(
  timer: Timer,
  now: number,
  ring: (timer: Timer, argument?: unknown) => void,
): void {
  const { kind, timing, deadline } = timer;
  const { host } = timing;
  // A hidden page does not throttle a delay of 0, which would pass the timers that it does.
  const least = timing.page.presence === 'hidden' ? Math.min(timer.delay, 1) : 0;
  const delay = delayUntil(deadline, now) || least;
  // The native function may be a page's wrapper, which passes on no further arguments.
  const onRing = (argument?: unknown): void => ring(timer, argument);
  timer.nativeKind = kind;
  timer.ringsAt = Math.min(deadline, now + MAX_DELAY);
  if (hasDeadline(timer)) {
    // An interval that is part of the way to its next tick keeps its phase by a timeout for each.
    const repeats = kind === 'interval' && delay === timer.delay;
    if (!repeats) timer.nativeKind = 'timeout';
    timer.nativeHandle = repeats ? host.setInterval(onRing, delay) : host.setTimeout(onRing, delay);
  } else if (kind === 'immediate') {
    timer.nativeHandle = host.setImmediate(onRing);
  } else if (kind === 'animationFrame') {
    timer.nativeHandle = host.requestAnimationFrame(onRing);
  } else {
    const options = timer.delay ? { timeout: Math.max(delay, 1) } : undefined;
    timer.nativeHandle = host.requestIdleCallback(onRing, options);
  }
}

export function stopNative(timer: Timer): void {
  if (!timer.nativeKind) return;
  timer.timing.host[FUNCTION_NAMES[timer.nativeKind][1]](timer.nativeHandle);
  timer.nativeKind = undefined;
}

/** For a timeout that has rung and may not fire. In Node, its handle lasts only while it is set. */
export function keepHandleInUse(timer: Timer, now: number): void {
  const native = timer.nativeHandle as NodeTimeout;
  if (IS_REAL_BROWSER || timer.nativeKind || !hasDeadline(timer) || native?._destroyed !== false)
    return;
  native.refresh();
  timer.nativeKind = 'timeout';
  timer.ringsAt = now + Math.min(Math.max(timer.delay, 1), MAX_DELAY);
}

/** Whether Node's own cancel function has been given the timer's handle. */
export function wasClearedNatively(timer: Timer): boolean {
  if (IS_REAL_BROWSER) return false;
  return timer.nativeKind !== undefined && (timer.nativeHandle as NodeTimeout)?._destroyed === true;
}
