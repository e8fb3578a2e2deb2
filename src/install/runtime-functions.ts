/* Functions that act on the page's runtime, or on the one that their options name. */
import type { EndTask, TaskOptions } from '../background/keep-awake.js';
import { check, OBJECT } from '../rules.js';
import { HOOKS } from '../runtime.js';
import type { Runtime, RuntimeHooks } from '../runtime.js';
import type { GroupOptions, Scope } from '../timers/scopes.js';
import { getRuntime } from './installation.js';

interface OnRuntime {
  /** Default: the page's. */
  runtime?: Runtime;
}

export interface KeepAwakeOptions extends TaskOptions, OnRuntime {}

export interface ScopeOptions extends GroupOptions, OnRuntime {}

function splitOptions<Own>(options: Own & OnRuntime): [RuntimeHooks, Own] {
  check('options', options, OBJECT);
  const { runtime = getRuntime(), ...own } = options;
  const hooks = (runtime as unknown as { [HOOKS]?: RuntimeHooks } | null)?.[HOOKS];
  check('runtime', runtime, ['a runtime of frame-timers 0.2 or later', () => hooks !== undefined]);
  return [hooks!, own as Own];
}

/** Keeps the page's timers going in the background, until the function that it returns is called. */
export function keepAwake(options: KeepAwakeOptions = {}): EndTask {
  const [hooks, own] = splitOptions<TaskOptions>(options);
  return hooks.keepAwake(own);
}

/** Makes a group of timers with one policy, which are paused, resumed and disposed of together. */
export function createScope(options: ScopeOptions = {}): Scope {
  const [hooks, own] = splitOptions<GroupOptions>(options);
  return hooks.createScope(own);
}
