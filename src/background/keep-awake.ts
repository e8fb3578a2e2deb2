import { removeFrom } from '../builtins.js';
import type { BackgroundTask } from '../loop/state.js';
import { checkOptions, oneOf, SIGNAL, TEXT } from '../rules.js';
import type { CoreSlot } from '../timers/core.js';
import { disposable } from '../disposable.js';
import type { Disposable } from '../disposable.js';

export interface TaskOptions {
  /** The least that timers which follow the page's policy get. Default: `throttle`. */
  background?: 'throttle' | 'run';
  /** Ends it, as the function that is returned does. */
  signal?: AbortSignal;
  /** Shown by the inspector. */
  label?: string;
}

export type EndTask = (() => void) & Disposable;

export function startBackgroundTask(slot: CoreSlot, options: TaskOptions): EndTask {
  const rules = { background: oneOf('throttle', 'run'), signal: SIGNAL, label: TEXT };
  const { background = 'throttle', signal, label } = checkOptions(options, rules);
  const { loop } = slot.core;
  const { tasks } = loop.state.wakefulness;
  const task: BackgroundTask = { background, label };

  function end(): void {
    signal?.removeEventListener('abort', end);
    removeFrom(tasks, task);
    loop.applySettings();
  }

  if (signal?.aborted !== true) {
    signal?.addEventListener('abort', end);
    tasks.push(task);
    loop.applySettings();
  }
  return disposable(end, end);
}
