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

/** A turn is a run of steps, with all microtasks drained after each. */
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

export type BackgroundModeName = 'sound' | 'picture-in-picture' | 'capture' | 'window';

export interface ModeWatcher {
  /** Reports the modes that keep the page awake, at once and as they change. With no listener it stops. */
  follow(isInBackground: boolean, onReasons?: (reasons: BackgroundModeName[]) => void): void;
}

/**
 * Timer functions that are not a browser's: a fake clock's, Node's or a simulated DOM's. Each timer
 * gets one of theirs, so that they drive it as they would without us.
 */
export interface OuterClock extends Pick<Host, 'now' | 'wallNow' | 'cancelNative'> {
  /** Returns the outer handle as a number, or `NaN` if it has none. */
  startTimer(callback: () => void, delay: number, repeat?: boolean): [Cancel, handle: number];
  /** Unset where immediates stay real tasks of the loop. */
  setImmediate?(callback: () => void): Cancel;
  requestIdle?(callback: (deadline: unknown) => void, timeout: number): Cancel;
  /** Whether it is a fake clock that has been taken away, and will never ring again. */
  isGone(): boolean;
}

/** All that the runtime needs from the platform. It is not a stable interface to implement. */
export interface Host {
  /** Monotonic milliseconds, which frame timestamps may stay behind. */
  now(): number;
  /** Milliseconds that also count the time for which the computer slept. */
  wallNow(): number;
  /** How often to look for a sleep while a wall-clock timer is pending. No event reports one. */
  wallCheckInterval: number;
  /** Whether time is simulated. Sharing a wake-up then saves nothing, and frames are all known. */
  isVirtual?: boolean;
  setTimer(callback: () => void, delay: number): Cancel;
  /** Up to this many native timers for one moment cost less than one and a task. */
  ringsWorthATask?: number;
  /** Declines where each ring needs a timer of its own. */
  setRepeatingTimer?(callback: () => void, period: number): Cancel | undefined;
  /** It may throw, or fail at any later time. With no `url`, the worker is inline. */
  openWorkerClock(url: unknown, onFail: (cause: string) => void): WorkerClock;
  requestFrame(callback: (timestamp: number) => void): Cancel;
  /** Used in place of `requestFrame`, since it allocates nothing. */
  nativeFrames?: {
    sendRequest(callback: (timestamp: number) => void): unknown;
    cancelRequest(handle: unknown): void;
  };
  /** The engine's own idle callback, where it has one. */
  requestIdle?(callback: (deadline: { timeRemaining(): number }) => void): Cancel;
  /** Turns that are tasks. One may be lost. */
  openTasks(step: Step): TurnSource;
  /** Whether such a task may pass a paint that a native timer would wait for. */
  messagesPassPaint?: boolean;
  /** Tasks that cost less than those, but may pass a message that was posted before them. */
  openLocalTasks?(step: Step): TurnSource;
  /** Turns inside a frame, before its animation callbacks. A worker has none. */
  openFrameTurns?: (step: Step) => TurnSource;
  /** Reports the page's state at once, and whenever it may have changed. */
  watchPage(onState: (state: PageState) => void): Cancel;
  /** Only the page's own runtime has one. */
  modes?: ModeWatcher;
  /** Reports the page's state again, if it has changed with no event. */
  checkPage?(): void;
  /** The clock that is to run a timer which is set now. Unset where the loop runs them. */
  outerClock?(): OuterClock;
  /** The global timer functions, if a fake clock has come or gone since the host was made. */
  laterClock?(): OuterClock | undefined;
  /** A positive 32-bit integer that no native function has handed out. */
  nextHandle(): number;
  /** Whether a native timer that is set now may inherit a gesture that our turns would lose. */
  hasGesture?(): boolean;
  /** Passes on a handle that is not ours. */
  cancelNative?(name: NativeCancel, handle: unknown): void;
  /** A tracer for every runtime on this host. The virtual host finds endless loops with it. */
  tracer?(event: never): void;
  /** Has the platform run a string handler. `onDone` follows the last run. */
  runScript(code: unknown, delay: number, repeat: boolean, onDone: () => void): Cancel;
}
