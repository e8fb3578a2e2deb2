/*
 * A timer has a pattern's policy only in the background, where nobody sees the panel. So the rows
 * keep what their timers had as the page returned.
 */
import type { Runtime } from '../runtime.js';
import type { Listener } from '../timers/events.js';
import { hooksOf } from '../timers/hooks.js';
import type { PendingTimer } from '../timers/pending.js';
import { keyOfTimer } from './entries.js';
import { listSources } from './sources.js';

export interface TakenPolicies {
  /** Gives the text for each row's key, of these timers or else of the last return. */
  read(timers: PendingTimer[]): ReadonlyMap<string, string>;
  stop(): void;
}

function describeByRow(timers: PendingTimer[]): [string, string][] {
  const describe = (some: PendingTimer[]): string => {
    const texts = new Set(some.map(({ policy, pattern }) => `${policy}, from ${pattern}`));
    return `While hidden: ${[...texts].join('; ')}`;
  };
  const named = timers.filter(({ pattern }) => pattern !== undefined);
  return [
    ...listSources(named).map(({ key, timers }): [string, string] => [key, describe(timers)]),
    ...named.map((timer): [string, string] => [keyOfTimer(timer), describe([timer])]),
  ];
}

export function watchTakenPolicies(runtime: Runtime): TakenPolicies {
  const hooks = hooksOf(runtime);
  const { listeners } = hooks.timing().page.context;
  let atReturn: [string, string][] = [];
  const listener: Listener = (type) => {
    if (type === 'return') atReturn = describeByRow(hooks.timers().map(hooks.describe));
  };
  listeners.add(listener);
  return {
    read: (timers) => new Map([...atReturn, ...describeByRow(timers)]),
    stop: () => void listeners.delete(listener),
  };
}
