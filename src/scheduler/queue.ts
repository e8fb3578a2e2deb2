/*
 * The tasks that are ready, in the order of the draft.
 * https://wicg.github.io/scheduling-apis/#scheduler-task-queue-effective-priority
 */
import { heapInsert, heapRemove } from '../loop/heap.js';
import type { Timing } from '../timers/timing.js';
import { showFirstTask, takeSerial } from './frames.js';
import { priorityOf } from './signals.js';
import type { Task } from './task.js';
import { PRIORITIES } from './web-idl.js';

/** The tasks of a fake clock must not stand in the way once it is gone. */
const queues = /* @__PURE__ */ new WeakMap<Timing, Task[]>();

export const firstTaskOf = (timing: Timing): Task | undefined => queues.get(timing)?.[0];

function changeQueue(task: Task, change: typeof heapInsert): void {
  const queue = queues.get(task.timing) ?? [];
  queues.set(task.timing, queue);
  change(queue, task);
  showFirstTask(queue[0]);
}

/** Takes up the task's present priority. A queued task keeps its age. */
export function rank(task: Task): void {
  const { context, isContinuation, phase } = task;
  const priority = context.priority ?? priorityOf(context.signal) ?? 'user-visible';
  if (phase === 'queued') dequeue(task);
  task.deadline = 2 * PRIORITIES.indexOf(priority) + (isContinuation ? 0 : 1);
  task.label = `${priority} task`;
  if (phase === 'queued') changeQueue(task, heapInsert);
}

export function enqueue(task: Task): void {
  task.phase = 'queued';
  task.serial = takeSerial();
  changeQueue(task, heapInsert);
}

export function dequeue(task: Task): void {
  changeQueue(task, heapRemove);
}
