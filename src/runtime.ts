import { watchOutput, watchOutputFor } from './background/output.js';
import { whyAwake } from './background/policy.js';
import { allTimers, applyContext, currentTiming, dropIdleTimings } from './timers/core.js';
import type { Core } from './timers/core.js';
import { HOOKS } from './timers/hooks.js';
import type { Hooks } from './timers/hooks.js';
import { startKeepingAwake } from './timers/keep-awake.js';
import { cancelTimer, endTimer, startTimer } from './timers/lifecycle.js';
import { describeTimer, describeTimers } from './timers/pending.js';
import type { PendingTimer } from './timers/pending.js';
import { createTimers, openScope } from './timers/scopes.js';
import type { Timers } from './timers/scopes.js';
import { awakeReasons, trace } from './timers/tracing.js';
import type { Tracer } from './timers/tracing.js';

export interface Runtime extends Timers {
  /** Puts the runtime in the background until `leaveBackground`, whatever the page does. */
  enterBackground(): void;
  /** Undoes `enterBackground`. A hidden page stays in the background. */
  leaveBackground(): void;
  /** A snapshot of the pending timers, oldest first. */
  pending(): PendingTimer[];
  /** Cancels everything, and releases its listeners and its worker until the next use. */
  dispose(): void;
  /** The inspector's hook. The first event says whether the runtime is in the background. */
  trace(tracer: Tracer): { now(): number; stop(): void };
}

export function createRuntimeOn(core: Core): Runtime {
  function setEntered(isEntered: boolean): void {
    core.context.isEntered = isEntered;
    applyContext(core);
  }

  const hooks: Hooks = {
    core,
    timing: (followsGlobals) => currentTiming(core, followsGlobals),
    timers: () => allTimers(core),
    describe: describeTimer,
    whyAwake,
    awakeReasons,
    startTimer,
    endTimer,
    watchOutput,
    watchOutputFor,
    createScope: (options, use) => openScope(core, options, use),
    keepAwake: (options) => startKeepingAwake(core, options),
  };
  const runtime: Runtime & { [HOOKS]: Hooks } = {
    [HOOKS]: hooks,
    ...createTimers(core),
    enterBackground: () => setEntered(true),
    leaveBackground: () => setEntered(false),
    pending: () => describeTimers(allTimers(core)),
    dispose() {
      allTimers(core).forEach(cancelTimer);
      core.context.awakeRequests.clear();
      dropIdleTimings(core);
    },
    trace: (tracer) => trace(core, tracer),
  };
  return runtime;
}
