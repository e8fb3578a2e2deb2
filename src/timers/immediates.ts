import { Error } from '../builtins.js';
import type { Timer, TimerKind, TimerTraits } from '../loop/timer.js';
import { requireFunction } from '../rules.js';
import type { CoreSlot } from './core.js';
import { admit } from './scope-records.js';
import type { Handle } from './handles.js';

export interface Immediates {
  setImmediate<Args extends unknown[]>(callback: (...args: Args) => unknown, ...args: Args): number;
  clearImmediate(handle?: Handle): void;
}

const KINDS: readonly TimerKind[] = ['immediate'];

export function createImmediates(slot: CoreSlot, traits?: TimerTraits): Immediates {
  return {
    setImmediate(callback, ...args) {
      requireFunction('setImmediate', callback);
      const { host, loop, settings, openTimer, launchTimer } = slot.core;
      const site = settings.dev === true ? new Error() : undefined;
      const timer = openTimer(
        site,
        'immediate',
        callback as Timer['callback'],
        traits ?? slot.lentTraits,
      );
      if (args.length > 0) timer.args = args;
      const clock = host.outerClock?.();
      launchTimer(timer, 'immediate', 0, clock?.setImmediate === undefined ? undefined : clock);
      return admit(timer, loop);
    },
    clearImmediate: (handle) => slot.core.cancelHandle(handle, KINDS, 'clearImmediate'),
  };
}
