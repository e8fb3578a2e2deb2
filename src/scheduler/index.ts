import { getRuntime, polyfillGlobal } from '../index.js';
import { hooksOf } from '../timers/hooks.js';
import { followIdleCallbacks } from './inheritance.js';
import { defineScheduler } from './scheduler.js';
import { followPriority } from './signal-tasks.js';
import { defineSignalClasses } from './signals.js';
import { refuse, toDictionary } from './web-idl.js';
import { KEY_NAME } from '../timers/version.js';

export interface SchedulerOptions {
  /** Default: `missing`, because an engine's own scheduler knows more than a script can. */
  globals?: 'missing' | 'all';
}

const NAMES = ['scheduler', 'Scheduler', 'TaskController', 'TaskSignal', 'TaskPriorityChangeEvent'];

const globals = globalThis as unknown as Record<PropertyKey, Record<string, unknown> | undefined>;

/** All copies of this entry share them, so that the page's tasks are in one order. */
const getParts = (): Record<string, unknown> =>
  (globals[Symbol.for(`${KEY_NAME}.scheduler`)] ??= {
    ...defineScheduler(),
    ...defineSignalClasses(followPriority),
  });

/** A page may have a `scheduler` of its own. An element with that id is no property of the window's own. */
const isTaken = (name: string): boolean =>
  (Object.hasOwn(globals, name) && globals[name] !== undefined) ||
  globals[name]?.postTask !== undefined;

/** Gives `scheduler.postTask`, `scheduler.yield`, `TaskController`, `TaskSignal` and its event. */
export function installScheduler(options: SchedulerOptions = {}): void {
  const { globals: which = 'missing', ...others } = toDictionary(options);
  if (which !== 'missing' && which !== 'all') refuse('globals', 'missing | all', which);
  for (const name in others) refuse('an option', 'globals', name);

  // Chrome had `postTask` long before `yield`.
  const { scheduler } = globals;
  if (scheduler?.postTask !== undefined) scheduler.yield ??= defineScheduler().scheduler.yield;
  if (which === 'all' || !isTaken('scheduler')) {
    hooksOf(getRuntime()).core.context.listeners.add(followIdleCallbacks);
  }
  for (const name of NAMES) {
    if (which === 'all' || !isTaken(name)) polyfillGlobal(name, () => getParts()[name]);
  }
}
