/* The timers of one runtime on one host, and what a change of the page does to them. */
import { createPage, readPresence } from '../background/page.js';
import type { Context, Page } from '../background/page.js';
import { warnOfUnusedPatterns } from '../background/requests.js';
import { forgetRuns } from '../background/runs.js';
import { Map, Math } from '../host/builtins.js';
import { createClock } from '../host/clock.js';
import type { Clock } from '../host/clock.js';
import type { Cancel, Host } from '../host/host.js';
import { createQueue } from '../loop/queue.js';
import type { Queue } from '../loop/queue.js';
import { currentDeadline } from './countdown.js';
import { emit } from './events.js';
import { onDue, wait } from './lifecycle.js';
import { stopNative } from './native-timer.js';
import { FIRST_SWEEP, isLive, timersOf } from './table.js';
import { hasDeadline, SHORT_DELAY } from './kinds.js';
import type { Timer } from './timer.js';
import type { TimerKind } from '../host/timer-names.js';

export interface Timing {
  readonly host: Host;
  readonly clock: Clock;
  readonly page: Page;
  readonly queue: Queue;
  readonly tables: Record<TimerKind, Map<number, Timer>>;
  lastSerial: number;
  sweepsAt: number;
  readonly unwatchPage: Cancel;
}

export function createTiming(host: Host, context: Context): Timing {
  const clock = createClock(host);
  const page = createPage(context, review);
  const timeouts = new Map();
  const timing: Timing = {
    host,
    clock,
    page,
    queue: createQueue(host, clock, page, onDue, (type) => emit(type, timing)),
    tables: {
      timeout: timeouts,
      interval: timeouts,
      immediate: new Map(),
      animationFrame: new Map(),
      idleCallback: new Map(),
    },
    lastSerial: 0,
    sweepsAt: FIRST_SWEEP,
    unwatchPage: host.watchPage(() => followPage(timing)),
  };
  return timing;
}

/** Has each of these timers, which are of one clock, ask its policy again. */
export function review(timers: Iterable<Timer>): void {
  const live = [...timers].filter(isLive);
  const now = live[0]?.timing.clock.now() as number;
  const orderOf = (timer: Timer): number => (hasDeadline(timer) ? currentDeadline(timer, now) : 0);
  // Native timers that are due together ring in the order in which they were set. So once one has a
  // new native timer, those that are due with it need theirs too. Rounding or the nesting clamp
  // may put it off by a short delay.
  live.sort((a, b) => orderOf(a) - orderOf(b) || a.serial - b.serial);
  let restartsUntil = -Infinity;
  for (const timer of live) {
    // A test's stand-in for a native function may call back at once, and so end other timers.
    if (timer.hasEnded) continue;
    const { nativeHandle, ringsAt, timing } = timer;
    if (ringsAt <= restartsUntil && hasDeadline(timer) && timing.host.kind !== 'foreign')
      stopNative(timer);
    wait(timer, now);
    if (timer.nativeHandle !== nativeHandle && hasDeadline(timer))
      restartsUntil = Math.max(timer.deadline, now) + SHORT_DELAY;
  }
}

/** To be called when the page's state, or anything in its context, may have changed. */
export function followPage(timing: Timing): void {
  const { host, clock, page } = timing;
  const presence = readPresence(host, page.context);
  const timers = timersOf(timing);
  if (page.presence === 'foreground') {
    page.leftAt = clock.now();
  } else if (presence === 'foreground') {
    emit('return', timing);
    warnOfUnusedPatterns(page.context, clock.now() - page.leftAt);
    forgetRuns(page, timers);
  }
  page.presence = presence;
  page.context.modeWatcher?.setAway(presence === 'hidden' || presence === 'entered');
  review(timers);
  emit(presence === 'foreground' ? 'foreground' : 'background', timing);
}

/** Lets go of the platform. */
export function closeTiming({ unwatchPage, queue }: Timing): void {
  unwatchPage();
  queue.close();
}
