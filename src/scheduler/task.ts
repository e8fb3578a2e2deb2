import type { Timer } from '../timers/timer.js';
import type { Timing } from '../timers/timing.js';
import type { FirstTask } from './frames.js';
import type { Priority } from './web-idl.js';

/** What a task hands on to its continuations. */
export interface Context {
  /** Unset if it follows the signal's. */
  readonly priority?: Priority;
  readonly signal?: AbortSignal;
}

/** A posted task, or the continuation of a `yield()`. In the queue, its `deadline` is its rank. */
export interface Task extends FirstTask {
  /** The clock that it runs on. */
  readonly timing: Timing;
  readonly context: Context;
  readonly isContinuation: boolean;
  phase: 'delayed' | 'queued' | 'started' | 'settled';
  label: string;
  deadline: number;
  serial: number;
  /** The runtime's timeout for its delay, and then the immediate that it has asked for. */
  timer?: Timer;
  /** Ends a task that has not started. */
  drop(): void;
  reject(reason: unknown): void;
}
