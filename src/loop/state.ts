import type { Host } from '../host/host.js';
import type { Settings } from '../settings.js';
import type { Queue } from './queue.js';
import type { Timer } from './timer.js';

/** A frame at 60 Hz, until one is measured. */
export const USUAL_FRAME = 1000 / 60;

/**
 * - `frame`: a frame that the runtime asked for has come.
 * - `sleep`: the loop waits for its sleep timer, until the next event of any kind.
 * - `wake`: the sleep timer, the worker or a timer's own native timer has fired.
 * - `fire`: a callback is about to run.
 * - `background`, `foreground`: where the runtime now is. It may repeat.
 */
export type LoopEvent = 'frame' | 'sleep' | 'wake' | 'fire' | 'background' | 'foreground';

/** Only reports hear of a `return` and a `cancel`. */
export type Emit = (type: LoopEvent | 'return' | 'cancel', timer?: Timer) => void;

/** One call of the browser into the loop, in which callbacks can run. */
export interface Turn {
  /**
   * A `task` or a `frame` has room for many callbacks. The others have room for one: the
   * `sleepTimer`, the native timer of a `gesture`, and the engine's `idle` callback.
   */
  readonly source: 'task' | 'frame' | 'sleepTimer' | 'gesture' | 'idle';
  readonly startedAt: number;
  /** A newer timer waits for another turn, so that tasks that were queued before it come first. */
  readonly lastSerial: number;
  hasRoom: boolean;
}

/** What the frames that came tell of the display. */
export interface FrameState {
  /** How many callbacks wait for a frame. */
  requestCount: number;
  /** Whether one of them is the loop's own, made for the sake of timers. */
  hasOwnRequest: boolean;
  frameLength: number;
  /** When the next frame is due, if one is requested. */
  nextFrameAt: number;
  /** When to stop waiting for the requested frame. */
  giveUpAt: number;
  /** Whether the last frame came after we had given up on it. */
  wasLate: boolean;
  /** A frame has shown what was done up to the making of this timer. */
  shownSerial: number;
  /** When the loop last returned from the background. */
  resumedAt: number;
}

export interface IdlePeriod {
  readonly endsAt: number;
  /** When the loop may start another of its own. */
  readonly nextStartsAt: number;
  /** A newer callback waits for the next period. */
  readonly lastSerial: number;
  /** The engine's own deadline, if the engine started this period. */
  readonly engineDeadline?: { timeRemaining(): number };
}

/** All that the loop's next action depends on, apart from the time. */
export interface LoopState {
  readonly settings: Pick<Settings, 'sleepThreshold' | 'tolerance' | 'workerUrl'>;
  readonly host: Host;
  readonly queue: Queue;
  readonly frames: FrameState;
  /** In the background there are no frames, paints, gestures or idle periods of the engine's. */
  isInForeground: boolean;
  /** Of the newest timer. */
  lastSerial: number;
  /** Of the newest timer that is older than the sleep timer's last wake-up. */
  wokenSerial: number;
  turn: Turn | undefined;
  /** The timer of the running callback. Its microtasks count as part of it. */
  running: Timer | undefined;
  /** The nesting level of that callback. */
  nesting: number;
  /** Timers that may wait for a frame, but are due by these times, wait no longer. */
  readonly releasedUntil: { timed: number; everyFrame: number };
  /** Under a numeric `sleepThreshold`, the deadline for which the loop chose sleep over frames. */
  sleepsFor: number;
  idlePeriod: IdlePeriod;
  /** Whether the last short timeout took a millisecond or more. */
  isChainBusy: boolean;
}

export function createLoopState(host: Host, settings: LoopState['settings']): LoopState {
  return {
    settings,
    host,
    queue: [],
    frames: {
      requestCount: 0,
      hasOwnRequest: false,
      frameLength: USUAL_FRAME,
      nextFrameAt: -Infinity,
      giveUpAt: 0,
      wasLate: false,
      shownSerial: 0,
      resumedAt: 0,
    },
    isInForeground: true,
    lastSerial: 0,
    wokenSerial: 0,
    turn: undefined,
    running: undefined,
    nesting: 0,
    releasedUntil: { timed: -Infinity, everyFrame: -Infinity },
    sleepsFor: -Infinity,
    idlePeriod: { endsAt: 0, nextStartsAt: 0, lastSerial: 0 },
    isChainBusy: false,
  };
}
