/* Functions that act on the page's runtime, or on the one that their options name. */
import type { Runtime } from '../runtime.js';
import { hooksOf } from '../timers/hooks.js';
import type { Hooks } from '../timers/hooks.js';
import type { AwakeSettings, EndKeepAwake } from '../timers/keep-awake.js';
import { check, OBJECT } from '../timers/rules.js';
import type { Scope, ScopeSettings } from '../timers/scopes.js';
import { getRuntime } from './installation.js';

interface OnRuntime {
  /** Default: the page's. */
  runtime?: Runtime;
}

export interface KeepAwakeOptions extends AwakeSettings, OnRuntime {}

export interface ScopeOptions extends ScopeSettings, OnRuntime {}

function hooksFor(options: OnRuntime): Hooks {
  check('options', options, OBJECT);
  return hooksOf(options.runtime ?? getRuntime());
}

/** Keeps the page's timers going in the background, until the function that it returns is called. */
export function keepAwake(options: KeepAwakeOptions = {}): EndKeepAwake {
  return hooksFor(options).keepAwake(options);
}

/** Makes a scope: timers with one policy, which are paused, resumed and disposed of together. */
export function createScope(options: ScopeOptions = {}): Scope {
  return hooksFor(options).createScope(options);
}
