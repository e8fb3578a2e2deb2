import { Object, realm, Symbol } from '../builtins.js';
import { disposable } from '../disposable.js';
import type { Disposable } from '../disposable.js';
import type { BackgroundPolicy } from '../settings.js';
import type { TimerTraits } from '../loop/timer.js';
import { checkOptions, POLICY, SHARE, SIGNAL, TEXT } from '../rules.js';
import type { CoreSlot } from './core.js';
import { createTimerFunctions } from './functions.js';
import type { TimerFunctions } from './functions.js';
import { createScopeRecord, setStatus, timersOf } from './scope-records.js';
import { describeTimers } from './pending.js';
import type { PendingTimer } from './pending.js';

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

interface ScopeMembers extends TimerFunctions {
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

/** A scope has a function by this key. The global functions set their timers in the scope while it calls back. */
export const LEND = /* @__PURE__ */ Symbol.for('frame-timers.lend');

export function openScope(slot: CoreSlot, options: ScopeSettings): Scope {
  const rules = { background: POLICY, tolerance: SHARE, label: TEXT, signal: SIGNAL };
  const { signal: parent, background, tolerance, label } = checkOptions(options, rules);
  const record = createScopeRecord(label);
  const traits: TimerTraits = { background, tolerance, label, scope: record };
  let controller: AbortController | undefined;

  function dispose(): void {
    parent?.removeEventListener('abort', dispose);
    setStatus(record, 'disposed');
    controller?.abort(parent?.reason);
  }

  function lend<Result>(call: () => Result): Result {
    const outer = slot.lentTraits;
    slot.lentTraits = traits;
    try {
      return call();
    } finally {
      slot.lentTraits = outer;
    }
  }

  const scope: ScopeMembers = {
    ...createTimerFunctions(slot, traits),
    dispose,
    pause: () => setStatus(record, 'paused'),
    resume() {
      if (record.status === 'paused') record.resumedAt = slot.core.host.now();
      setStatus(record, 'running');
    },
    pending() {
      const { loop, settings } = slot.core;
      return describeTimers(loop.state, settings, timersOf(record, loop));
    },
    // Most scopes never need one.
    get signal() {
      controller ??= new realm.AbortController();
      if (record.status === 'disposed') controller.abort(parent?.reason);
      return controller.signal;
    },
  };

  if (parent?.aborted === true) dispose();
  else parent?.addEventListener('abort', dispose);
  return disposable(Object.defineProperty(scope, LEND, { value: lend }), dispose);
}
