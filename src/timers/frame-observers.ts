import { removeFrom } from '../builtins.js';
import { max } from '../math.js';
import type { Cancel } from '../host/host.js';
import { checkOptions, requireFunction } from '../rules.js';
import type { CoreSlot } from './core.js';

export interface FrameInfo {
  /** As given to animation callbacks. */
  timestamp: number;
  /** Milliseconds since the last call. One frame's length at the start and after any pause. */
  delta: number;
  /** Frames a second, as measured. */
  refreshRate: number;
}

export interface FrameObserver {
  pause(): void;
  resume(): void;
  /** Ends it for good. */
  stop(): void;
}

export type ObserveFrames = (
  callback: (frame: FrameInfo) => unknown,
  options?: { maxFps?: number },
) => FrameObserver;

export function createObserveFrames(slot: CoreSlot): ObserveFrames {
  return (callback, options = {}) => {
    requireFunction('observeFrames', callback);
    const { maxFps = Infinity } = checkOptions(options, {
      maxFps: ['a number above 0', (value) => typeof value === 'number' && value > 0],
    });
    const { loop, observers } = slot.core;
    let cancel: Cancel | undefined;
    let calledAt = -Infinity;
    let nextAt = -Infinity;

    function onFrame(timestamp: number): void {
      const { frameLength, resumedAt } = loop.state.frames;
      cancel = loop.requestFrame(onFrame);
      // The nearest frame is used, and the remainder carried, which keeps the average at `maxFps`.
      if (timestamp < nextAt - frameLength / 2) return;
      nextAt = (timestamp - nextAt > frameLength ? timestamp : nextAt) + 1000 / maxFps;
      const delta = calledAt < resumedAt ? frameLength : timestamp - calledAt;
      calledAt = max(timestamp, resumedAt);
      callback({ timestamp, delta, refreshRate: 1000 / frameLength });
    }

    const observer: FrameObserver = {
      pause() {
        cancel?.();
        cancel = undefined;
        calledAt = -Infinity;
      },
      resume() {
        if (observers.includes(observer)) cancel ??= loop.requestFrame(onFrame);
      },
      stop() {
        observer.pause();
        removeFrom(observers, observer);
      },
    };
    observers.push(observer);
    observer.resume();
    return observer;
  };
}
