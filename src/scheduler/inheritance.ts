/* What `yield()` inherits. An engine follows each promise; a script only knows which task is running. */
import type { Listener } from '../timers/events.js';
import type { Context, Task } from './task.js';

/** No event marks the end of a task's microtasks, so this many levels of them count. */
const MICROTASK_DEPTH = 100;
/** The microtasks that a finished task has left get this many levels, before its promise settles. */
const PARTING_DEPTH = 8;

type Running = Pick<Task, 'phase' | 'context'>;

let running: Running | undefined;

export const inheritContext = (): Context => (running?.phase === 'started' ? running.context : {});

export async function startInheritance(task: Running, levels = MICROTASK_DEPTH): Promise<void> {
  running = task;
  task.phase = 'started';
  for (let depth = 0; depth < levels && running === task; depth++) await undefined;
  if (running === task) running = undefined;
}

/** Those who await a task resume in its microtasks, and must not inherit from it. */
export async function endInheritance({ context }: Task): Promise<void> {
  for (let depth = 0; depth < PARTING_DEPTH; depth++) await undefined;
  if (running?.context === context) running.phase = 'settled';
}

/** An idle callback counts as a task of the priority `background`, up to its first `await`. */
export const followIdleCallbacks: Listener = (type, _, timer) => {
  if (type !== 'fire' || timer?.kind !== 'idleCallback') return;
  void startInheritance({ phase: 'started', context: { priority: 'background' } }, 1);
};
