import { removeFrom } from '../builtins.js';
import { max } from '../math.js';
import type { Cancel } from '../host/host.js';
import { checkOptions, requireFunction } from '../rules.js';
import type { CoreSlot } from './core.js';
import { requestFrameIn } from './scope-records.js';
import type { ScopeRecord } from './scope-records.js';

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

export function createObserveFrames(slot: CoreSlot, scope?: ScopeRecord): ObserveFrames {
  return (callback, options = {}) => {
    requireFunction('observeFrames', callback);
    const { maxFps = Infinity } = checkOptions(options, {
      maxFps: ['a number above 0', (value) => typeof value === 'number' && value > 0],
    });
    const { loop, background, observers } = slot.core;
    let cancel: Cancel | undefined;
    let calledAt = 0;
    let nextAt = -Infinity;
    let lastResumedAt: number | undefined;

    function onFrame(timestamp: number): void {
      const { frameLength } = loop.state.frames;
      const resumedAt = max(loop.state.frames.resumedAt, scope?.resumedAt ?? 0);
      cancel = requestFrameIn(scope, loop, onFrame);
      // The nearest frame is used, and the remainder carried, which keeps the average at `maxFps`.
      if (timestamp < nextAt - frameLength / 2) return;
      nextAt = (timestamp - nextAt > frameLength ? timestamp : nextAt) + 1000 / maxFps;
      const delta = resumedAt === lastResumedAt ? timestamp - calledAt : frameLength;
      calledAt = timestamp;
      lastResumedAt = resumedAt;
      callback({ timestamp, delta, refreshRate: 1000 / frameLength });
    }

    const observer: FrameObserver = {
      pause() {
        cancel?.();
        cancel = undefined;
        lastResumedAt = undefined;
      },
      resume() {
        if (!observers.includes(observer)) return;
        background.noteWork();
        cancel ??= requestFrameIn(scope, loop, onFrame);
      },
      stop() {
        observer.pause();
        removeFrom(observers, observer);
        if (scope !== undefined) removeFrom(scope.onDispose, observer.stop);
      },
    };
    if (scope?.status === 'disposed') return observer;
    scope?.onDispose.push(observer.stop);
    observers.push(observer);
    observer.resume();
    return observer;
  };
}
