import { realm, Set } from '../host/builtins.js';
import type { Core } from './core.js';
import { disposable } from './disposable.js';
import type { Disposable } from './disposable.js';
import { createObserveFrames } from './frame-observers.js';
import type { ObserveFrames } from './frame-observers.js';
import { createTimerFunctions } from './functions.js';
import type { TimerFunctions } from './functions.js';
import { cancelTimer } from './lifecycle.js';
import { describeTimers } from './pending.js';
import type { PendingTimer } from './pending.js';
import { checkOptions, OBJECT, POLICY, SHARE, SIGNAL, TEXT } from './rules.js';
import { createScheduler } from './schedule.js';
import type { Scheduler } from './schedule.js';
import type { BackgroundPolicy } from './settings.js';
import { isLive } from './table.js';
import type { ScopeState, Traits } from './timer.js';
import { review } from './timing.js';

/** What a runtime and a scope both have. */
export interface Timers extends TimerFunctions, Scheduler {
  /** Calls back in every frame, until it is paused or stopped. */
  observeFrames: ObserveFrames;
}

export function createTimers(core: Core, traits?: Traits): Timers {
  return {
    ...createTimerFunctions(core, traits),
    ...createScheduler(core, traits),
    observeFrames: createObserveFrames(core, traits),
  };
}

export interface ScopeSettings {
  /** Default: the page's policy. */
  background?: BackgroundPolicy;
  /** Default: the page's. */
  tolerance?: number;
  /** Shown by `pending()` and the inspector. */
  label?: string;
  /** Disposes of the scope when it is aborted. */
  signal?: AbortSignal;
}

interface ScopeMembers extends Timers {
  /** A snapshot of the scope's pending timers, oldest first. */
  pending(): PendingTimer[];
  /** Stops the countdown of all its timers, and of those that are set until `resume`. */
  pause(): void;
  resume(): void;
  /** Cancels all its timers, for good: one that is set later never fires. */
  dispose(): void;
  /** Aborted on disposal. */
  readonly signal: AbortSignal;
}

/** Timers that are paused and cancelled together. None of its functions needs a `this`. */
export type Scope = ScopeMembers & Disposable;

export function openScope(core: Core, options: ScopeSettings, use?: Traits['use']): Scope {
  const rules = {
    background: POLICY,
    tolerance: SHARE,
    label: TEXT,
    signal: SIGNAL,
    runtime: OBJECT,
  };
  const { signal: parent, background, tolerance, label } = checkOptions(options, rules);
  const state: ScopeState = { label, timers: new Set(), status: 'running' };
  const traits: Traits = { background, tolerance, label, scope: state, use };
  let controller: AbortController | undefined;

  function setStatus(status: ScopeState['status']): void {
    if (state.status === 'disposed') return;
    state.status = status;
    if (status === 'disposed') state.timers.forEach(cancelTimer);
    // A scope outlives virtual time, so its timers may be of several clocks.
    else
      for (const timing of core.timings)
        review([...state.timers].filter((timer) => timer.timing === timing));
  }

  function dispose(): void {
    parent?.removeEventListener('abort', dispose);
    setStatus('disposed');
    controller?.abort(parent?.reason);
  }

  const scope: ScopeMembers = {
    ...createTimers(core, traits),
    dispose,
    pause: () => setStatus('paused'),
    resume: () => setStatus('running'),
    pending: () => describeTimers([...state.timers].filter(isLive)),
    // Most scopes never need one.
    get signal() {
      controller ??= new realm.AbortController();
      if (state.status === 'disposed') controller.abort(parent?.reason);
      return controller.signal;
    },
  };

  if (parent?.aborted) dispose();
  else parent?.addEventListener('abort', dispose);
  return disposable(scope, dispose);
}
