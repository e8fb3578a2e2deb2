import type { LoopTask, TaskPort, Ticket } from '../task-port.js';
import type { FirstTask } from './frames.js';
import type { Priority } from './web-idl.js';

/** What a task hands on to its continuations. */
export interface Context {
  /** Unset if it follows the signal's. */
  readonly priority?: Priority;
  readonly signal?: AbortSignal;
}

/** A posted task, or the continuation of a `yield()`. In the queue, its `deadline` is its rank. */
export interface Task extends LoopTask, FirstTask {
  readonly port: TaskPort;
  readonly context: Context;
  readonly isContinuation: boolean;
  phase: 'delayed' | 'queued' | 'started' | 'settled';
  label: string;
  deadline: number;
  serial: number;
  ticket?: Ticket;
  reject(reason: unknown): void;
}
