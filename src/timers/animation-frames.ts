import { Error } from '../builtins.js';
import type { Timer, TimerKind, TimerTraits } from '../loop/timer.js';
import { requireFunction } from '../rules.js';
import type { CoreSlot } from './core.js';
import { admit, scopeOf, requestFrameIn } from './scope-records.js';
import type { Handle } from './handles.js';

export interface AnimationFrames {
  requestAnimationFrame(callback: (timestamp: number) => unknown): number;
  cancelAnimationFrame(handle?: Handle): void;
}

const KINDS: readonly TimerKind[] = ['animationFrame'];

/** The timestamp of its frame is the only deadline that an animation callback has. */
function invokeWithTimestamp({ callback, deadline }: Timer): void {
  (callback as (timestamp: number) => unknown)(deadline);
}

export function createAnimationFrames(slot: CoreSlot, ownTraits?: TimerTraits): AnimationFrames {
  return {
    requestAnimationFrame(callback) {
      requireFunction('requestAnimationFrame', callback);
      const { loop, settings, openTimer } = slot.core;
      const site = settings.dev === true ? new Error() : undefined;
      const traits = ownTraits ?? slot.lentTraits;
      const timer = openTimer(site, 'animationFrame', callback, traits, invokeWithTimestamp);
      timer.onEnd = requestFrameIn(scopeOf(traits), loop, (timestamp) => {
        timer.deadline = timestamp;
        loop.fire(timer, timestamp);
      });
      return admit(timer, loop);
    },
    cancelAnimationFrame: (handle) => slot.core.cancelHandle(handle, KINDS, 'cancelAnimationFrame'),
  };
}
