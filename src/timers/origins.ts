import { realm } from '../builtins.js';
import type { Timer } from '../loop/timer.js';

type TaskTools = { createTask?(name: string): { run(work: () => void): void } };

/**
 * For `dev`: notes where the timer was made, for `pending()` and for DevTools' async stacks. Each
 * public function makes the error itself, so in every engine and bundle just one frame is ours.
 */
export function recordOrigin(timer: Timer, { stack }: Error): void {
  timer.origin = stack?.replace(/^(Error\n)?.*\n?/, '');

  const task = (realm.console as TaskTools | undefined)?.createTask?.(timer.kind);
  const { invoke } = timer;
  if (task !== undefined) timer.invoke = (fired) => task.run(() => invoke(fired));
}
