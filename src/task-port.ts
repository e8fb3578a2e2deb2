/*
 * What `frame-timers/scheduler` needs of a runtime, which may come from another copy of the package.
 * The scheduler orders its tasks, and offers the loop the first.
 */

/**
 * Where a task stands among the timers.
 *
 * - `first`: before all of them.
 * - `ahead`: before those that are not long overdue.
 * - `inLine`: as an immediate.
 * - `last`: after those that are due, but not for ever.
 */
export type Place = 'first' | 'ahead' | 'inLine' | 'last';

export interface LoopTask {
  /** `pending()` shows its name. */
  readonly callback: () => unknown;
  readonly label: string;
  /** Called in place of the callback. */
  run(): void;
  /** Called if it ends without having run. */
  drop(): void;
}

/** The loop's own record of a task. */
export type Ticket = object;

export interface TaskPort {
  /** From now on the task is pending. It runs after its delay, or with none once it is offered. */
  openTask(task: LoopTask, delay: number): Ticket;
  /** Withdraws the task that was offered before. */
  offerTask(ticket: Ticket, place: Place): void;
  endTask(ticket: Ticket): void;
  /** What is running: a task with its microtasks, or an idle callback. */
  findRunning(): LoopTask | 'idle' | undefined;
}
