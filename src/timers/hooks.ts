/*
 * What optional entries need of a runtime. They may come from another copy of this version, and so
 * must change the runtime only through these functions, which are its own copy's.
 */
import type { watchOutput, watchOutputFor } from '../background/output.js';
import { Symbol } from '../host/builtins.js';
import type { Core } from './core.js';
import type { AwakeSettings, EndKeepAwake } from './keep-awake.js';
import type { endTimer, startTimer } from './lifecycle.js';
import { check } from './rules.js';
import type { Scope, ScopeSettings } from './scopes.js';
import type { Timer, Traits } from './timer.js';
import type { Timing } from './timing.js';
import { KEY_NAME } from './version.js';
import type { whyAwake } from '../background/policy.js';
import type { describeTimer } from './pending.js';
import type { awakeReasons } from './tracing.js';

export interface Hooks {
  /** To hear what happens, add a listener to its context. */
  readonly core: Core;
  /** Where a timer that is set now belongs. */
  timing(followsGlobals?: boolean): Timing;
  timers(): Timer[];
  readonly describe: typeof describeTimer;
  readonly whyAwake: typeof whyAwake;
  readonly awakeReasons: typeof awakeReasons;
  readonly startTimer: typeof startTimer;
  readonly endTimer: typeof endTimer;
  readonly watchOutput: typeof watchOutput;
  readonly watchOutputFor: typeof watchOutputFor;
  createScope(options: ScopeSettings, use?: Traits['use']): Scope;
  keepAwake(options: AwakeSettings): EndKeepAwake;
}

export const HOOKS = /* @__PURE__ */ Symbol.for(`${KEY_NAME}.hooks`);

export function hooksOf(runtime: unknown): Hooks {
  const hooks = (runtime as { [HOOKS]?: Hooks } | null)?.[HOOKS];
  check('runtime', runtime, [`a runtime of ${KEY_NAME}`, () => !!hooks]);
  return hooks!;
}
