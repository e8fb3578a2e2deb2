/* Functions that act on the page's runtime, or on the one that their options name. */
import type { EndKeepAwake, AwakeSettings } from '../background/keep-awake.js';
import { hooksOf } from '../hooks.js';
import { check, OBJECT } from '../rules.js';
import type { RuntimeHooks } from '../hooks.js';
import type { Runtime } from '../runtime.js';
import type { ScopeSettings, Scope } from '../timers/scopes.js';
import { getRuntime } from './installation.js';

interface OnRuntime {
  /** Default: the page's. */
  runtime?: Runtime;
}

export interface KeepAwakeOptions extends AwakeSettings, OnRuntime {}

export interface ScopeOptions extends ScopeSettings, OnRuntime {}

function splitOptions<Own>(options: Own & OnRuntime): [RuntimeHooks, Own] {
  check('options', options, OBJECT);
  const { runtime = getRuntime(), ...own } = options;
  return [hooksOf(runtime), own as Own];
}

/** Keeps the page's timers going in the background, until the function that it returns is called. */
export function keepAwake(options: KeepAwakeOptions = {}): EndKeepAwake {
  const [hooks, own] = splitOptions<AwakeSettings>(options);
  return hooks.keepAwake(own);
}

/** Makes a scope: timers with one policy, which are paused, resumed and disposed of together. */
export function createScope(options: ScopeOptions = {}): Scope {
  const [hooks, own] = splitOptions<ScopeSettings>(options);
  return hooks.createScope(own);
}
