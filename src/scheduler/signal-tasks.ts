/* The unfinished tasks of each signal. They share one listener, which leaves with the last of them. */
import { endInheritance } from './inheritance.js';
import { rank } from './queue.js';
import { CHANGE, isForeignTaskSignal } from './signals.js';
import type { Task } from './task.js';

const tasksBySignal = /* @__PURE__ */ new WeakMap<AbortSignal, Set<Task>>();

function abortTasks(this: AbortSignal): void {
  if (!this.aborted) return;
  for (const task of tasksBySignal.get(this)!) {
    if (task.phase === 'started') void endInheritance(task).then(() => task.reject(this.reason));
    else task.drop();
  }
}

function rankTasks(this: AbortSignal): void {
  followPriority(this);
}

export function watchSignal(task: Task): void {
  const { signal } = task.context;
  if (signal === undefined) return;
  signal.addEventListener('abort', abortTasks);
  if (isForeignTaskSignal(signal)) signal.addEventListener(CHANGE, rankTasks);
  tasksBySignal.set(signal, (tasksBySignal.get(signal) ?? new Set<Task>()).add(task));
}

export function unwatchSignal(task: Task): void {
  const { signal } = task.context;
  const tasks = tasksBySignal.get(signal!);
  tasks?.delete(task);
  if (tasks?.size !== 0) return;
  signal!.removeEventListener('abort', abortTasks);
  signal!.removeEventListener(CHANGE, rankTasks);
}

export function followPriority(signal: AbortSignal): void {
  tasksBySignal.get(signal)?.forEach(rank);
}
