export type Cancel = () => void;

/** `cached` is the back/forward cache. */
export type PageState = 'visible' | 'hidden' | 'cached';

/** The native cancel functions, each with a handle counter of its own. */
export type NativeCancel =
  'clearTimeout' | 'clearImmediate' | 'cancelAnimationFrame' | 'cancelIdleCallback';

/**
 * Runs at most one of the page's callbacks, and returns whether the turn goes on. A step that
 * throws counts as going on. No step follows the `last`.
 */
export type Step = (position: 'first' | 'middle' | 'last') => boolean;

/** A turn is one call of the browser into the loop: a run of steps, with microtasks after each. */
export interface TurnSource {
  /** Asks for one turn, with room for about `callbacks` steps. Asking twice gives one turn. */
  requestTurn(callbacks: number): void;
  close(): void;
}

/** A timer that a hidden tab does not throttle. It holds one deadline. */
export interface WorkerClock {
  setTimer: Host['setTimer'];
  close(): void;
}

/** A clock, and timer functions that run one of the page's timers as they would without us. */
export interface Clock {
  /** Monotonic milliseconds, which frame timestamps may stay behind. */
  now(): number;
  /** Milliseconds that also count the time for which the computer slept. */
  wallNow(): number;
  /** Whether its intervals stay on multiples of their delay after a late tick, and do not drift. */
  readonly keepsPhase?: boolean;
  /** `handler` is a function or a string. The handle is `NaN` if it is no number. */
  startTimer(handler: unknown, delay: number, repeat?: boolean): [Cancel, handle: number];
  requestIdle?(callback: (deadline: { timeRemaining(): number }) => void, timeout?: number): Cancel;
  /** Passes on a handle that is not ours. */
  cancelNative?(name: NativeCancel, handle: unknown): void;
}

/** A clock that is not a browser's: a fake one, Node's or a simulated DOM's. */
export interface OuterClock extends Clock {
  /** Unset where immediates stay real tasks of the loop. */
  setImmediate?(callback: () => void): Cancel;
  /** Whether it is a fake clock that has been taken away, and will never fire again. */
  isGone(): boolean;
}

/** All that the runtime needs from the platform. It is not a stable interface to implement. */
export interface Host extends Clock {
  /** Whether time is simulated: wake-ups are free, and every frame and system sleep is known. */
  isVirtual?: boolean;
  /** A timer of the loop's own, which our cancel functions keep the page from clearing. */
  setTimer(callback: () => void, delay: number): Cancel;
  requestFrame(callback: (timestamp: number) => void): Cancel;
  /** Turns that are tasks. One may be lost. */
  openTasks(step: Step): TurnSource;
  /** Tasks that cost less than those, but may pass a message that was posted before them. */
  openLocalTasks?(step: Step): TurnSource;
  /** Turns inside a frame, before its animation callbacks. A worker has none. */
  openFrameTurns?: (step: Step) => TurnSource;
  /** It may throw, or fail at any later time. With no `url`, the worker is inline. */
  openWorkerClock(url: unknown, onFail: (cause: string) => void): WorkerClock;
  /** Reports the page's state at once, and whenever it may have changed. */
  watchPage(onState: (state: PageState) => void): Cancel;
  /** Reports the page's state again, if it has changed with no event. */
  checkPage?(): void;
  /** A positive 32-bit integer that no native function has handed out. */
  nextHandle(): number;
  /**
   * The clock that is to run a timer which is set now, unless the loop is. With `followsGlobals`,
   * that may be a fake clock which has taken the globals since the host was made.
   */
  outerClock?(followsGlobals?: boolean): OuterClock | undefined;
  /** Calls back after a paint that is due. Unset where tasks wait for one anyway. */
  waitForPaint?(callback: () => void): Cancel;
  /** Whether a timer that is set now must run in a native timer, to keep the user's gesture. */
  hasGesture?(delay: number): boolean;
  /** A tracer for every runtime on this host. The virtual host finds endless loops with it. */
  tracer?(event: never): void;
}
