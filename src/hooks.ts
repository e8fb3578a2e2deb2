import { Symbol } from './builtins.js';
import { check } from './rules.js';
import type { AwakeSettings, EndKeepAwake } from './background/keep-awake.js';
import type { ReportPort } from './report-port.js';
import type { TaskPort } from './task-port.js';
import type { Scope, ScopeSettings } from './timers/scopes.js';
import { KEY_NAME, VERSION } from './version.js';

/** What the package's own functions need of a runtime, which may come from another copy of it. */
export interface RuntimeHooks {
  keepAwake(options: AwakeSettings): EndKeepAwake;
  createScope(options: ScopeSettings): Scope;
  /** Virtual time has a port of its own. */
  getTaskPort(): TaskPort;
  readonly reportPort: ReportPort;
  /** Turns `dev` on, until the function that it returns is called. */
  recordOrigins(): () => void;
  /** Cancels the timer of a `sleep`, and leaves its promise unsettled. */
  discard(handle: number): void;
}

export const HOOKS = /* @__PURE__ */ Symbol.for(`${KEY_NAME}.hooks`);

export function hooksOf(runtime: unknown): RuntimeHooks {
  const hooks = (runtime as { [HOOKS]?: RuntimeHooks } | null)?.[HOOKS];
  check('runtime', runtime, [`a runtime of frame-timers ${VERSION}`, () => hooks !== undefined]);
  return hooks!;
}
