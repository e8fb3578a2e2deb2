import { Error, realm } from '../builtins.js';
import type { Timer } from '../loop/timer.js';

/** A public function that makes timers. A timer's origin is the stack of its caller. */
export type Maker = (...args: never[]) => unknown;

/** What some engines add for developers. */
type StackTools = { captureStackTrace?(error: Error, above: Maker): void };
type TaskTools = { createTask?(name: string): { run(work: () => void): void } };

/** For `dev`: notes where the timer was made, for `pending()` and for DevTools' async stacks. */
export function recordOrigin(timer: Timer, maker: Maker): void {
  const error = new Error();
  (Error as StackTools).captureStackTrace?.(error, maker);
  timer.origin = error.stack?.replace(/^Error\n/, '');

  const task = (realm.console as TaskTools | undefined)?.createTask?.(maker.name);
  const { invoke } = timer;
  if (task !== undefined) timer.invoke = (fired) => task.run(() => invoke(fired));
}
