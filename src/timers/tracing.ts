import type { Host } from '../host/host.js';
import { deadlineOf } from '../loop/deadline-queue.js';
import type { Emit, LoopEvent } from '../loop/loop.js';
import { awakeReasons } from '../loop/policy.js';
import type { LoopState } from '../loop/state.js';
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

/** A prioritized task's deadline only says where it stands among the timers. */
const dueAt = (timer: Timer): number =>
  timer.kind === 'immediate' ? timer.setAt : deadlineOf(timer);

/** With no tracer, an event costs one comparison. */
export function createEmit(host: Host, state: LoopState, tracers: readonly Tracer[]): Emit {
  return (type, timer) => {
    if (tracers.length === 0) return;
    const time = host.now();
    const described = timer && {
      ...describeTimer(state, timer, time),
      late: timer.lane === undefined ? 0 : time - dueAt(timer),
    };
    const awake = awakeReasons(state);
    for (const tracer of [...tracers]) tracer({ type, time, awake, timer: described });
  };
}
