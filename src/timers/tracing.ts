import { awakeReasons } from '../background/awake-reasons.js';
import type { Page } from '../background/page.js';
import { whyAwake } from '../background/policy.js';
import { clockOf } from '../loop/outer-timers.js';
import type { Emit, LoopEvent, LoopState } from '../loop/state.js';
import type { Timer } from '../loop/timer.js';
import { max } from '../math.js';
import type { Reporter, TimerFacts } from '../report-port.js';
import { describeTimer } from './pending.js';
import type { PendingTimer } from './pending.js';

export interface TraceEvent {
  type: LoopEvent;
  time: number;
  /** In the background, what keeps the page's timers going: its modes, `grace`, and `keepAwake` with a label. */
  awake: string[];
  /** With `fire`: the timer, and how many ms it is past its deadline. */
  timer: (PendingTimer & { late: number }) | undefined;
}

/** It runs inside the loop, so it must not throw, or set or clear timers. */
export type Tracer = (event: TraceEvent) => void;

function latenessOf({ kind, role, outerClock, setAt, deadline }: Timer, now: number): number {
  if (role === undefined || outerClock !== undefined) return 0;
  // A prioritized task's deadline only says where it stands among the timers.
  return now - (kind === 'immediate' ? setAt : deadline);
}

export function factsOf(state: LoopState, page: Page, timer: Timer): TimerFacts {
  const { delay, deadline, dueAt, heldDeadline, traits } = timer;
  const now = clockOf(state, timer).now();
  const isHeldByPolicy = heldDeadline === deadline && traits.scope?.status !== 'paused';
  return {
    ...describeTimer(state, page.settings, timer, now),
    delay,
    dueFor: now - dueAt,
    heldFor: isHeldByPolicy ? max(now - deadline, 0) : 0,
    awakeBecause: whyAwake(timer, page),
  };
}

/** With nothing to hear it, an event costs two comparisons. */
export function createEmit(
  state: LoopState,
  page: Page,
  tracers: readonly Tracer[],
  reporters: readonly Reporter[],
): Emit {
  return (type, timer) => {
    if (reporters.length > 0 && (!state.isInForeground || type === 'foreground')) {
      const facts = timer && factsOf(state, page, timer);
      for (const reporter of [...reporters]) reporter(type, facts);
    }
    if (tracers.length === 0 || type === 'return' || type === 'cancel') return;
    const time = state.host.now();
    const described = timer && {
      ...describeTimer(state, page.settings, timer, time),
      late: latenessOf(timer, time),
    };
    const awake = awakeReasons(page, state.queue);
    for (const tracer of [...tracers]) tracer({ type, time, awake, timer: described });
  };
}
