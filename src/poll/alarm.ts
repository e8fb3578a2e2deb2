/*
 * The wait between two runs. A response that set this timer would start a new grace, and a hidden
 * page would then poll for ever. So there it is set by a paused immediate, which was made with the
 * last timer and shares that one's grace.
 */
import { createScope } from '../index.js';
import type { ScheduleOptions, Scope, ScopeOptions } from '../index.js';

export interface Alarm {
  set(options: ScheduleOptions): void;
  clear(): void;
  timeLeft(): number;
}

export function createAlarm(scope: Scope, scopeOptions: ScopeOptions, onDue: () => void): Alarm {
  const relay = createScope({ ...scopeOptions, signal: scope.signal });
  let wanted: ScheduleOptions | undefined;
  let handle: number | undefined;

  function start(): void {
    if (wanted !== undefined && wanted.delay !== Infinity) handle = scope.schedule(onDue, wanted);
    relay.pause();
    if (globalThis.document?.visibilityState === 'hidden') relay.setImmediate(start);
  }

  return {
    set(options) {
      wanted = options;
      if (relay.pending().length > 0) relay.resume();
      else start();
    },
    clear() {
      scope.clearTimeout(handle);
      wanted = handle = undefined;
    },
    timeLeft: () =>
      scope.pending().find((timer) => timer.handle === handle)?.timeLeft ?? wanted?.delay ?? 0,
  };
}
