import type { Cancel, OuterClock } from '../host/host.js';
import type { FrameCallback } from './frame-loop.js';
import type { StoppedTimer } from './groups.js';
import type { LaneKind } from './lane.js';
import type { LoopState } from './state.js';
import type { Timer } from './timer.js';

/**
 * - `frame`: a frame that the runtime asked for has come.
 * - `sleep`: the loop waits for its sleep timer, until the next event of any kind.
 * - `wake`: the sleep timer or the worker has rung.
 * - `fire`: a callback is about to run.
 * - `background`, `foreground`: where the runtime now is. It may repeat.
 */
export type LoopEvent = 'frame' | 'sleep' | 'wake' | 'fire' | 'background' | 'foreground';

export type Emit = (type: LoopEvent, timer?: Timer) => void;

/** What the timer functions need of the loop that runs their timers. */
export interface Loop {
  readonly state: LoopState;
  now(): number;
  /** Queues a timer that was just made, to fire `delay` ms after that. */
  startTimer(timer: Timer, kind: LaneKind, delay: number): void;
  /** Queues a timer that is in no lane, for a deadline on the host's clock. */
  placeTimer(timer: Timer, kind: LaneKind, deadline: number): void;
  /** Takes a timer out of its lane, or off its outer clock. It stays pending. */
  withdrawTimer(timer: Timer): void;
  /** Has an outer clock run a timer that was just made. Returns the outer handle, or `NaN`. */
  startDirect(timer: Timer, kind: LaneKind, clock: OuterClock): number;
  /** Takes a timer out for good. */
  endTimer(timer: Timer): void;
  /** Stops a timer's countdown. Returns what `restartTimer` needs, if it was in a lane. */
  stopTimer(timer: Timer): StoppedTimer | undefined;
  restartTimer(timer: Timer, stopped: StoppedTimer | undefined): void;
  /** See `FrameLoop.addRequest` for how long the cancel function may be kept. */
  requestFrame(callback: FrameCallback, timer?: Timer): Cancel;
  /** The callback for a request that is made for a timer. */
  readonly fireInFrame: FrameCallback;
  setEntered(isEntered: boolean): void;
  /** To be called after any change to the settings or the background tasks. */
  applySettings(): void;
  /** Lets go of the platform, until there is work again. */
  release(): void;
}
