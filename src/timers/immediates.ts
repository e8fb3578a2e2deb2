import type { Timer, TimerKind } from '../loop/timer.js';
import { requireFunction } from '../rules.js';
import type { Handles } from './handles.js';

export interface Immediates {
  setImmediate<Args extends unknown[]>(callback: (...args: Args) => unknown, ...args: Args): number;
  clearImmediate(handle?: number | null): void;
}

const KINDS: readonly TimerKind[] = ['immediate'];

export function createImmediates({ loop, openTimer, cancelHandle }: Handles): Immediates {
  const immediates: Immediates = {
    setImmediate(callback, ...args) {
      requireFunction('setImmediate', callback);
      const timer = openTimer(immediates.setImmediate, 'immediate', callback as Timer['callback']);
      if (args.length > 0) timer.args = args;
      loop.startTimer(timer, 'immediate', 0);
      return timer.handle;
    },
    clearImmediate: (handle) => cancelHandle(handle, KINDS),
  };
  return immediates;
}
