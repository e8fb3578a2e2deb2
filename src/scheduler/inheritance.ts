/* What `yield()` inherits. An engine follows each promise; a script only knows which task is running. */
import type { TaskPort } from '../task-port.js';
import type { Context, Task } from './task.js';

/** Under a fake clock no event marks the end of a task's microtasks, so this many levels count. */
const UNMARKED_DEPTH = 100;
/** The microtasks that a finished task has left get this many levels, before its promise settles. */
const PARTING_DEPTH = 8;

let starting: Task | undefined;

const findRunning = (port: TaskPort): Task | 'idle' | undefined =>
  starting ?? (port.findRunning() as Task | 'idle' | undefined);

export function inheritContext(port: TaskPort): Context {
  const running = findRunning(port);
  if (running === 'idle') return { priority: 'background' };
  return running?.phase === 'started' ? running.context : {};
}

export async function startInheritance(task: Task): Promise<void> {
  starting = task;
  task.phase = 'started';
  for (let depth = 0; depth < UNMARKED_DEPTH && starting === task; depth++) {
    await undefined;
    if (task.port.findRunning() === task) break;
  }
  if (starting === task) starting = undefined;
}

/** Those who await a task resume in its microtasks, and must not inherit from it. */
export async function endInheritance({ port, context }: Task): Promise<void> {
  for (let depth = 0; depth < PARTING_DEPTH; depth++) await undefined;
  const running = findRunning(port) as Task | undefined;
  if (running?.context === context) running.phase = 'settled';
}
