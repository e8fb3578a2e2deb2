import { currentTiming } from './core.js';
import type { Core } from './core.js';
import { endTimer, startTimer } from './lifecycle.js';
import { checkOptions } from './rules.js';
import type { Timer, Traits } from './timer.js';
import { requireCallback } from '../missing/arguments.js';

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

export function createObserveFrames(core: Core, ownTraits?: Traits): ObserveFrames {
  return (callback, options = {}) => {
    requireCallback('observeFrames', callback);
    const { maxFps = Infinity } = checkOptions(options, {
      maxFps: ['a number above 0', (value) => typeof value === 'number' && value > 0],
    });
    const traits: Traits = { ...ownTraits, use: 'frameObserver' };
    /** Unset while it is paused. */
    let request: Timer | undefined;
    let isStopped = false;
    let calledAt: number | undefined;
    let nextAt = -Infinity;

    function requestFrame(): void {
      const onCancel = observer.stop;
      request = startTimer(currentTiming(core), {
        kind: 'animationFrame',
        callback: onFrame,
        traits,
        onCancel,
      });
    }

    function onFrame(timestamp: number): void {
      const frameLength = currentTiming(core).queue.frames.frameLength();
      if (request?.heldDeadline !== undefined) calledAt = undefined;
      requestFrame();
      // The nearest frame is used, and the remainder carried, which keeps the average at `maxFps`.
      if (timestamp < nextAt - frameLength / 2) return;
      nextAt = (timestamp - nextAt > frameLength ? timestamp : nextAt) + 1000 / maxFps;
      const delta = calledAt === undefined ? frameLength : timestamp - calledAt;
      calledAt = timestamp;
      callback({ timestamp, delta, refreshRate: 1000 / frameLength });
    }

    const observer: FrameObserver = {
      pause() {
        if (request) endTimer(request);
        request = calledAt = undefined;
      },
      resume() {
        if (!isStopped && !request) requestFrame();
      },
      stop() {
        observer.pause();
        isStopped = true;
      },
    };
    observer.resume();
    return observer;
  };
}
