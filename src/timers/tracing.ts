import { awakeReasons } from '../background/awake-reasons.js';
import type { Page } from '../background/page.js';
import type { Emit, LoopEvent, LoopState } from '../loop/state.js';
import type { Timer } from '../loop/timer.js';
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

/** With no tracer, an event costs one comparison. */
export function createEmit(state: LoopState, page: Page, tracers: readonly Tracer[]): Emit {
  return (type, timer) => {
    if (tracers.length === 0) return;
    const time = state.host.now();
    const described = timer && {
      ...describeTimer(state, page.settings, timer, time),
      late: latenessOf(timer, time),
    };
    const awake = awakeReasons(page, state.queue);
    for (const tracer of [...tracers]) tracer({ type, time, awake, timer: described });
  };
}
