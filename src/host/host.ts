import type { TimerName } from './timer-names.js';

export type Cancel = () => void;

/** `cached` is the back/forward cache. */
export type PageState = 'visible' | 'hidden' | 'cached';

/** A number in a browser. Node, and the fake clocks that run there, give objects. */
export type NativeHandle = unknown;

type SetTimer = (handler: (() => void) | string, delay?: number) => NativeHandle;

/** A timer in a worker, which a hidden page does not throttle. It holds one delay. */
export interface WorkerClock {
  /** A negative delay cancels. */
  setDelay(delay: number): void;
  close(): void;
}

/** The platform's own timer functions, clocks and page events. It is not an interface to implement. */
export interface Host {
  /** Monotonic milliseconds. */
  now(): number;
  /** Milliseconds that also count the time for which the computer slept. */
  wallNow(): number;
}

/** @internal The published types leave this part out. */
export interface Host {
  /**
   * - `browser`: the engine's own timers.
   * - `virtual`: a model of a browser, whose clock is exact and whose wake-ups cost nothing.
   * - `foreign`: a fake clock, Node or a simulated DOM. The page may hold its cancel functions, so
   *   the native timer that gave a handle stays set for as long as that handle is in use.
   */
  readonly kind: 'browser' | 'virtual' | 'foreign';
  setTimeout: SetTimer;
  setInterval: SetTimer;
  setImmediate(callback: () => void): NativeHandle;
  requestAnimationFrame(callback: (timestamp: number) => void): NativeHandle;
  requestIdleCallback(callback: (deadline: unknown) => void, options?: object): NativeHandle;
  clearTimeout(handle: NativeHandle): void;
  clearInterval(handle: NativeHandle): void;
  clearImmediate(handle: NativeHandle): void;
  cancelAnimationFrame(handle: NativeHandle): void;
  cancelIdleCallback(handle: NativeHandle): void;
  /** A task that is not nested and not throttled, and that the page cannot cancel. */
  postTask(callback: () => void): void;
  /** Native timeouts whose handles the page was never given. Our cancel functions spare them. */
  readonly privateHandles: Set<NativeHandle>;
  pageState(): PageState;
  /** Calls back whenever the page's state may have changed. */
  watchPage(onChange: () => void): Cancel;
  /** It may throw, or fail at any later time. With no `url`, the worker is inline. */
  openWorkerClock(url: unknown, onRing: () => void, onFail: (cause: string) => void): WorkerClock;
  /** Whether it is a fake clock that has been taken away, and will never fire again. */
  isGone(): boolean;
  /** Hears of every runtime on this host. The virtual host finds endless loops with it. */
  listener?(...event: never[]): void;
}

export type TimerGlobals = Partial<Pick<Host, TimerName>>;
