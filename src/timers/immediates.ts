import { Error } from '../builtins.js';
import { admit } from '../loop/groups.js';
import type { Timer, TimerKind, TimerTraits } from '../loop/timer.js';
import { requireFunction } from '../rules.js';
import type { CoreSlot } from './core.js';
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
      const { host, loop, settings, openTimer, startDirect } = slot.core;
      const site = settings.dev === true ? new Error() : undefined;
      const timer = openTimer(
        site,
        'immediate',
        callback as Timer['callback'],
        traits ?? slot.lentTraits,
      );
      if (args.length > 0) timer.args = args;
      const clock = host.outerClock?.();
      if (clock?.setImmediate === undefined) loop.startTimer(timer, 'immediate', 0);
      else startDirect(timer, 'immediate', clock);
      return admit(timer);
    },
    clearImmediate: (handle) => slot.core.cancelHandle(handle, KINDS, 'clearImmediate'),
  };
}
