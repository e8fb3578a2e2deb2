import type { Timer, TimerKind } from '../loop/timer.js';
import { requireFunction } from '../rules.js';
import type { CoreSlot } from './core.js';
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

export function createAnimationFrames(slot: CoreSlot): AnimationFrames {
  const animationFrames: AnimationFrames = {
    requestAnimationFrame(callback) {
      requireFunction('requestAnimationFrame', callback);
      const { loop, openTimer } = slot.core;
      const maker = animationFrames.requestAnimationFrame;
      const timer = openTimer(maker, 'animationFrame', callback, undefined, invokeWithTimestamp);
      timer.onEnd = loop.requestFrame((timestamp) => {
        timer.deadline = timestamp;
        loop.fire(timer, timestamp);
      });
      return timer.handle;
    },
    cancelAnimationFrame: (handle) => slot.core.cancelHandle(handle, KINDS, 'cancelAnimationFrame'),
  };
  return animationFrames;
}
