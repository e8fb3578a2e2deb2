import type { Timer, TimerKind } from '../loop/timer.js';
import { requireFunction } from '../rules.js';
import type { CoreSlot } from './core.js';
import type { Handle } from './handles.js';

export interface Immediates {
  setImmediate<Args extends unknown[]>(callback: (...args: Args) => unknown, ...args: Args): number;
  clearImmediate(handle?: Handle): void;
}

const KINDS: readonly TimerKind[] = ['immediate'];

export function createImmediates(slot: CoreSlot): Immediates {
  const immediates: Immediates = {
    setImmediate(callback, ...args) {
      requireFunction('setImmediate', callback);
      const { host, loop, openTimer, startDirect } = slot.core;
      const timer = openTimer(immediates.setImmediate, 'immediate', callback as Timer['callback']);
      if (args.length > 0) timer.args = args;
      const clock = host.outerClock?.();
      if (clock?.setImmediate === undefined) loop.startTimer(timer, 'immediate', 0);
      else startDirect(timer, 'immediate', clock);
      return timer.handle;
    },
    clearImmediate: (handle) => slot.core.cancelHandle(handle, KINDS, 'clearImmediate'),
  };
  return immediates;
}
