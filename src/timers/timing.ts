/* The timers of one runtime on one host, and what a change of the page does to them. */
import { createPage, readPresence } from '../background/page.js';
import type { Context, Page } from '../background/page.js';
import { forgetRuns } from '../background/runs.js';
import { Map } from '../host/builtins.js';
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
import { hasDeadline } from './kinds.js';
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

/** Has each of these timers ask its policy again. */
export function review(timers: Iterable<Timer>): void {
  const times = new Map<Clock, number>();
  const entries = [...timers].filter(isLive).map((timer) => {
    const { clock } = timer.timing;
    if (!times.has(clock)) times.set(clock, clock.now());
    const now = times.get(clock)!;
    return { timer, now, order: hasDeadline(timer) ? currentDeadline(timer, now) : timer.setAt };
  });
  // Native timers that are due together ring in the order in which they were set.
  entries.sort((a, b) => a.order - b.order || a.timer.serial - b.timer.serial);
  let hasRestarted = false;
  for (const { timer, now } of entries) {
    // A test's stand-in for a native function may call back at once, and so end other timers.
    if (timer.hasEnded) continue;
    const { native, timing } = timer;
    const mayRestart = hasDeadline(timer) && timing.host.kind !== 'foreign';
    // Once one has a new native timer, the later ones need theirs, or they could ring before it.
    if (hasRestarted && mayRestart) stopNative(timer);
    wait(timer, now);
    hasRestarted ||= mayRestart && timer.native !== native;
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
