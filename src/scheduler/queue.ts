/*
 * The tasks that are ready, in the order of the draft. Only the first is offered to the loop.
 * https://wicg.github.io/scheduling-apis/#scheduler-task-queue-effective-priority
 */
import { heapInsert, heapRemove } from '../loop/heap.js';
import type { Place, TaskPort } from '../task-port.js';
import { showFirstTask, takeSerial } from './frames.js';
import { priorityOf } from './signals.js';
import type { Task } from './task.js';
import { PRIORITIES } from './web-idl.js';

/** By rank: the continuations of each priority, and then its tasks. */
const PLACES: readonly Place[] = ['first', 'first', 'ahead', 'inLine', 'last', 'last'];

/** Virtual time has a port of its own, and its tasks must not stand in the way once it is gone. */
const queues = /* @__PURE__ */ new WeakMap<TaskPort, Task[]>();

export function offerFirst(port: TaskPort): void {
  const [first] = queues.get(port)!;
  showFirstTask(first);
  if (first !== undefined) port.offerTask(first.ticket!, PLACES[first.deadline]!);
}

function changeQueue(task: Task, change: typeof heapInsert): void {
  const { port } = task;
  const queue = queues.get(port) ?? [];
  queues.set(port, queue);
  change(queue, task);
  offerFirst(port);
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
