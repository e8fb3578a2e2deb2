import { createBackground } from './background/background.js';
import { startKeepingAwake } from './background/keep-awake.js';
import type { ModeWatcher } from './background/mode-watcher.js';
import { createPage } from './background/page.js';
import { ruleOn } from './background/policy.js';
import { Object, removeFrom } from './builtins.js';
import type { Host } from './host/host.js';
import { createLoop } from './loop/event-loop.js';
import type { Policy } from './loop/event-loop.js';
import { createLoopState } from './loop/state.js';
import { roundTime } from './loop/time.js';
import { createTimerTable } from './loop/timer-table.js';
import { isAbandoned } from './loop/timer.js';
import type { Reporter } from './report-port.js';
import type { Settings } from './settings.js';
import type { Core, CoreSlot } from './timers/core.js';
import { createTimerFunctions } from './timers/functions.js';
import type { TimerFunctions } from './timers/functions.js';
import { createHandles } from './timers/handles.js';
import { describeTimers } from './timers/pending.js';
import type { PendingTimer } from './timers/pending.js';
import { createReportPort } from './timers/reporting.js';
import { openScope } from './timers/scopes.js';
import { createTaskPort } from './timers/tasks.js';
import { createEmit } from './timers/tracing.js';
import type { Tracer } from './timers/tracing.js';
import { HOOKS } from './hooks.js';
import type { RuntimeHooks } from './hooks.js';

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

/** Only the page's own runtime has `modes`. */
export function createCore(
  platform: Host,
  settings: Settings,
  reporters: Reporter[],
  modes?: ModeWatcher,
): Core {
  const host: Host = Object.create(platform);
  host.now = () => roundTime(platform.now());
  const state = createLoopState(host, settings);
  const page = createPage(settings);
  const timers = createTimerTable();
  const tracers = host.tracer === undefined ? [] : [host.tracer as Tracer];
  const emit = createEmit(state, page, tracers, reporters);
  const policy: Policy = {
    ruleOn: (timer) => ruleOn(timer, page),
    noteRun: (timer) => background.noteRun(timer),
  };
  const loop = createLoop(state, timers, policy, emit);
  const background = createBackground(page, loop, timers, emit, modes);
  background.noteWork();
  const handles = createHandles(loop, timers, background);
  return {
    ...handles,
    host,
    loop,
    background,
    settings,
    timers,
    observers: [],
    tracers,
    reporters,
  };
}

/** The timers of `earlier`, a runtime that this one has replaced, count as its own. */
export function createRuntimeOn(slot: CoreSlot, earlier?: Runtime): Runtime {
  const hooks: RuntimeHooks = {
    keepAwake: (options) => startKeepingAwake(() => slot.core.background, options),
    createScope: (options) => openScope(slot, options),
    getTaskPort: () => (slot.core.taskPort ??= createTaskPort(slot.core)),
    reportPort: createReportPort(slot),
    recordOrigins() {
      const { settings } = slot.core;
      const { dev } = settings;
      settings.dev = true;
      return () => void (settings.dev = dev);
    },
    discard(handle) {
      const timer = slot.core.timers.findTimer(handle);
      if (timer === undefined) return;
      timer.onEnd = undefined;
      slot.core.loop.endTimer(timer);
    },
  };
  const runtime: Runtime = {
    ...createTimerFunctions(slot),
    enterBackground: () => slot.core.background.setEntered(true),
    leaveBackground: () => slot.core.background.setEntered(false),
    pending() {
      const { loop, settings, timers } = slot.core;
      return [
        ...(earlier?.pending() ?? []),
        ...describeTimers(loop.state, settings, timers.allTimers()),
      ];
    },
    dispose() {
      const { loop, background, timers, observers } = slot.core;
      earlier?.dispose();
      for (const timer of timers.allTimers()) if (!isAbandoned(timer)) loop.endTimer(timer);
      for (const observer of [...observers]) observer.stop();
      background.disconnect();
      loop.release();
    },
    trace(tracer) {
      const { host, background, tracers } = slot.core;
      if (!tracers.includes(tracer)) tracers.push(tracer);
      // This reports where the page is, and then a sleep that is already under way.
      background.applySettings();
      return { now: host.now, stop: () => removeFrom(tracers, tracer) };
    },
  };
  return Object.assign(runtime, { [HOOKS]: hooks });
}
