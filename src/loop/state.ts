import { createDictionary } from '../builtins.js';
import type { BackgroundModeName, Host } from '../host/host.js';
import type { DirectTimer } from './direct-timers.js';
import type { Lane } from './lane.js';
import type { Settings } from './settings.js';
import type { Timer } from './timer.js';

/** A frame at 60 Hz, until one is measured. */
export const USUAL_FRAME = 1000 / 60;

/**
 * `entered` is the background by hand, on a page that the browser does not throttle. `cached` is
 * the back/forward cache.
 */
export type Presence = 'foreground' | 'entered' | 'hidden' | 'cached';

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

/** One call of `keepAwake`. */
export interface BackgroundTask {
  readonly background: 'throttle' | 'run';
  readonly label: string | undefined;
}

/** What keeps a page in the background awake. */
export interface Wakefulness {
  /** When the page last left the foreground. */
  leftAt: number;
  modes: readonly BackgroundModeName[];
  readonly tasks: BackgroundTask[];
}

/** All that the loop's next action depends on, apart from the time. */
export interface LoopState {
  readonly settings: Settings;
  readonly host: Pick<
    Host,
    | 'isVirtual'
    | 'messagesPassPaint'
    | 'wallCheckInterval'
    | 'now'
    | 'wallNow'
    | 'openFrameTurns'
    | 'requestIdle'
  >;
  /** The pending timers. Lanes are made on first use. */
  readonly lanes: Lane[];
  /** The pending timers that an outer clock runs, by serial. */
  readonly directTimers: Record<number, DirectTimer | undefined>;
  readonly frames: FrameState;
  presence: Presence;
  readonly wakefulness: Wakefulness;
  /** Of the newest timer. */
  lastSerial: number;
  /** Of the newest timer that is older than a ring. */
  rungSerial: number;
  turn: Turn | undefined;
  /** The nesting level of the running callback, which its microtasks share while the turn lasts. */
  nesting: number;
  /** The timer of the running callback, which its microtasks share in the same way. */
  running: Timer | undefined;
  /** Timers that may wait for a frame, but are due by these times, wait no longer. */
  readonly releasedUntil: { timed: number; everyFrame: number };
  /** Under a numeric `sleepThreshold`, the deadline for which the loop chose sleep over frames. */
  sleepsFor: number;
  /** How many timers were queued when the loop last chose a wait. */
  queuedAtLastWait: number;
  idlePeriod: IdlePeriod;
  /** Whether the last short timeout took a millisecond or more. */
  isChainBusy: boolean;
}

export function createLoopState(host: LoopState['host'], settings: Settings): LoopState {
  return {
    settings,
    host,
    lanes: [],
    directTimers: createDictionary(),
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
    presence: 'foreground',
    wakefulness: { leftAt: 0, modes: [], tasks: [] },
    lastSerial: 0,
    rungSerial: 0,
    turn: undefined,
    nesting: 0,
    running: undefined,
    releasedUntil: { timed: -Infinity, everyFrame: -Infinity },
    sleepsFor: -Infinity,
    queuedAtLastWait: 0,
    idlePeriod: { endsAt: 0, nextStartsAt: 0, lastSerial: 0 },
    isChainBusy: false,
  };
}

export const isInForeground = (state: LoopState): boolean => state.presence === 'foreground';
