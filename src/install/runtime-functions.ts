/* Functions that act on the page's runtime, or on the one that their options name. */
import type { EndKeepAwake, AwakeSettings } from '../background/keep-awake.js';
import { Symbol, TypeError } from '../builtins.js';
import { check, OBJECT } from '../rules.js';
import { HOOKS } from '../runtime.js';
import type { Runtime, RuntimeHooks } from '../runtime.js';
import type { ScopeSettings, Scope } from '../timers/scopes.js';
import { optionsFor } from './earlier-releases.js';
import { createFirstReleaseHooks } from './first-release.js';
import { getRuntime, KEY, shared } from './installation.js';

interface OnRuntime {
  /** Default: the page's. */
  runtime?: Runtime;
}

export interface KeepAwakeOptions extends AwakeSettings, OnRuntime {}

export interface ScopeOptions extends ScopeSettings, OnRuntime {}

type Hooks = Pick<RuntimeHooks, 'takesAllPolicies' | 'keepAwake' | 'createScope'>;

/** For a runtime of version 0.1. Not under `HOOKS`, where other entries expect a whole set. */
const STAND_INS = /* @__PURE__ */ Symbol.for('frame-timers.stand-ins');

function findHooks(runtime: Runtime): Hooks | undefined {
  const owner = runtime as unknown as { [HOOKS]?: Hooks; [STAND_INS]?: Hooks } | null;
  if (owner?.[HOOKS] !== undefined) return owner[HOOKS];
  const installation = shared[KEY];
  if (installation?.getRuntime() !== runtime) return undefined;
  return (owner![STAND_INS] ??= createFirstReleaseHooks(installation));
}

function splitOptions<Own>(options: Own & OnRuntime): [Hooks, Own] {
  check('options', options, OBJECT);
  const { runtime = getRuntime(), ...own } = options;
  const hooks = findHooks(runtime);
  if (hooks !== undefined) return [hooks, own as Own];
  throw new TypeError(
    "frame-timers: runtime must be a runtime of frame-timers 0.2 or later, or the page's own.",
  );
}

/** Keeps the page's timers going in the background, until the function that it returns is called. */
export function keepAwake(options: KeepAwakeOptions = {}): EndKeepAwake {
  const [hooks, own] = splitOptions<AwakeSettings>(options);
  return hooks.keepAwake(own);
}

/** Makes a scope: timers with one policy, which are paused, resumed and disposed of together. */
export function createScope(options: ScopeOptions = {}): Scope {
  const [hooks, own] = splitOptions<ScopeSettings>(options);
  return hooks.createScope(hooks.takesAllPolicies === true ? own : optionsFor('0.2', own));
}
