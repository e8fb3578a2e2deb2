import { startBackgroundTask } from './background/keep-awake.js';
import type { EndTask, TaskOptions } from './background/keep-awake.js';
import { Object, removeFrom, Symbol } from './builtins.js';
import type { Host } from './host/host.js';
import { createEventLoop } from './loop/event-loop.js';
import type { Settings } from './loop/settings.js';
import { createLoopState } from './loop/state.js';
import { roundTime } from './loop/time.js';
import type { TaskPort } from './task-port.js';
import type { Core, CoreSlot } from './timers/core.js';
import { createTimerFunctions } from './timers/functions.js';
import type { TimerFunctions } from './timers/functions.js';
import { createHandles } from './timers/handles.js';
import { describeTimers, leaveOutAbandoned } from './timers/pending.js';
import type { PendingTimer } from './timers/pending.js';
import { openScope } from './timers/scopes.js';
import type { GroupOptions, Scope } from './timers/scopes.js';
import { createTaskPort } from './timers/tasks.js';
import { createTimerTable } from './timers/timer-table.js';
import { createEmit } from './timers/tracing.js';
import type { Tracer } from './timers/tracing.js';

export interface Runtime extends TimerFunctions {
  /** Puts the runtime in the background until `leaveBackground`, whatever the page does. */
  enterBackground(): void;
  /** Undoes `enterBackground`. A hidden page stays in the background. */
  leaveBackground(): void;
  /** A snapshot of the pending timers, oldest first. */
  pending(): PendingTimer[];
  /** Cancels everything, and releases every listener, port and worker until the next use. */
  dispose(): void;
  /** The inspector's hook. The first event says whether the runtime is in the background. */
  trace(tracer: Tracer): { now(): number; stop(): void };
}

export function createCore(platform: Host, settings: Settings): Core {
  const host: Host = Object.create(platform);
  host.now = () => roundTime(platform.now());
  const state = createLoopState(host, settings);
  const tracers = host.tracer === undefined ? [] : [host.tracer as Tracer];
  const emit = createEmit(host, state, tracers);
  const timers = createTimerTable();
  const loop = createEventLoop(host, state, timers.dropTimer, emit);
  return {
    ...createHandles(host, loop, timers),
    host,
    loop,
    settings,
    timers,
    observers: [],
    tracers,
  };
}

/** What the package's own functions need of a runtime, which may come from another copy of it. */
export interface RuntimeHooks {
  keepAwake(options: TaskOptions): EndTask;
  createScope(options: GroupOptions): Scope;
  /** Virtual time has a port of its own. */
  getTaskPort(): TaskPort;
}

export const HOOKS = /* @__PURE__ */ Symbol.for('frame-timers.hooks');

export function createRuntimeOn(slot: CoreSlot): Runtime {
  const hooks: RuntimeHooks = {
    keepAwake: (options) => startBackgroundTask(slot, options),
    createScope: (options) => openScope(slot, options),
    getTaskPort: () => (slot.core.taskPort ??= createTaskPort(slot.core)),
  };
  const runtime: Runtime = {
    ...createTimerFunctions(slot),
    enterBackground: () => slot.core.loop.setEntered(true),
    leaveBackground: () => slot.core.loop.setEntered(false),
    pending: () => describeTimers(slot.core.loop.state, slot.core.timers.allTimers()),
    dispose() {
      const { loop, timers, observers } = slot.core;
      leaveOutAbandoned(loop.state, timers.allTimers()).forEach(loop.endTimer);
      for (const observer of [...observers]) observer.stop();
      loop.state.wakefulness.tasks.length = 0;
      loop.release();
    },
    trace(tracer) {
      const { loop, tracers } = slot.core;
      if (!tracers.includes(tracer)) tracers.push(tracer);
      // This reports where the page is, and then a sleep that is already under way.
      loop.applySettings();
      return { now: loop.now, stop: () => removeFrom(tracers, tracer) };
    },
  };
  return Object.assign(runtime, { [HOOKS]: hooks });
}
