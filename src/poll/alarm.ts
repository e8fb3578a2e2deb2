/* The wait between two runs. The runtime knows it for a poll's, so `doze` need not guess. */
import { getRuntime } from '../index.js';
import type { ScheduleOptions, ScopeOptions } from '../index.js';
import { hooksOf } from '../timers/hooks.js';

export interface Alarm {
  set(options: ScheduleOptions): void;
  clear(): void;
  timeLeft(): number;
}

export function createAlarm(options: ScopeOptions, isShared: boolean, onDue: () => void): Alarm {
  const hooks = hooksOf(options.runtime ?? getRuntime());
  const scope = hooks.createScope(options, isShared ? 'sharedPoll' : 'poll');
  let delay = 0;
  let handle: number | undefined;

  return {
    set(wanted) {
      delay = wanted.delay ?? 0;
      if (delay !== Infinity) handle = scope.schedule(onDue, wanted);
    },
    clear() {
      scope.clearTimeout(handle);
      handle = undefined;
      delay = 0;
    },
    timeLeft: () => scope.pending()[0]?.timeLeft ?? delay,
  };
}
