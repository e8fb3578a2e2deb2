import { Error } from '../builtins.js';
import { admit, requestFrameIn } from '../loop/groups.js';
import type { TimerKind, TimerTraits } from '../loop/timer.js';
import { requireFunction } from '../rules.js';
import type { CoreSlot } from './core.js';
import type { Handle } from './handles.js';

export interface AnimationFrames {
  requestAnimationFrame(callback: (timestamp: number) => unknown): number;
  cancelAnimationFrame(handle?: Handle): void;
}

const KINDS: readonly TimerKind[] = ['animationFrame'];

export function createAnimationFrames(slot: CoreSlot, traits?: TimerTraits): AnimationFrames {
  return {
    requestAnimationFrame(callback) {
      requireFunction('requestAnimationFrame', callback);
      const { loop, settings, openFrameTimer } = slot.core;
      const site = settings.dev === true ? new Error() : undefined;
      const timer = openFrameTimer(site, callback, traits ?? slot.lentTraits);
      const { handle } = timer;
      const cancel = requestFrameIn(timer.traits.group, loop, loop.fireInFrame, timer);
      // A test's stand-in for the native function may have called back, and the timer be in use again.
      if (timer.handle !== handle) return handle;
      timer.onEnd = cancel;
      return admit(timer);
    },
    cancelAnimationFrame: (handle) => slot.core.cancelHandle(handle, KINDS, 'cancelAnimationFrame'),
  };
}
