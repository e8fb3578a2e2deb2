/*
 * Idle callbacks for an engine that has none: https://www.w3.org/TR/requestidlecallback/
 *
 * A script learns when the next frame is due only by asking for frames. So while callbacks are
 * pending we ask, and each idle period lasts from one frame's paint until just before the next.
 */
import { Map, Math, Symbol } from '../host/builtins.js';
import { MAX_DELAY } from '../host/clock.js';
import { readIdleTimeout, requireArgument, requireCallback } from './arguments.js';

const MAX_PERIOD = 50;
/** A frame's length at 60 Hz, in whole ms. A longer gap between two frames may be a dropped one. */
const USUAL_FRAME = 16;
/** WebKit rounds its clock to a millisecond. */
const CLOCK_ERROR = 1;
/** A zero-delay timeout that takes this long has waited for other work, so the page is not idle. */
const BUSY_WAIT = 4;
/** Frames can stop on a visible page, such as an off-screen iframe. */
const FRAME_TIMEOUT = 100;

export interface IdlePlatform {
  setTimeout(callback: () => void, delay?: number): number;
  clearTimeout(handle?: number): void;
  requestAnimationFrame(callback: FrameRequestCallback): number;
  cancelAnimationFrame(handle: number): void;
  setImmediate(callback: () => void): unknown;
  hasImmediates(): boolean;
  /** False in a hidden page and in a worker. */
  hasFrames(): boolean;
  now(): number;
}

export interface IdleCallbacks {
  requestIdleCallback(callback: IdleRequestCallback, options?: IdleRequestOptions): number;
  cancelIdleCallback(handle: number): void;
}

export function createIdleCallbacks({
  setTimeout,
  clearTimeout,
  requestAnimationFrame,
  cancelAnimationFrame,
  setImmediate,
  hasImmediates,
  hasFrames,
  now,
}: IdlePlatform): IdleCallbacks {
  /** Oldest first. */
  const pending = new Map<number, [callback: IdleRequestCallback, timeout?: number]>();
  let lastHandle = 0;
  let frameRequest = 0;
  let timer: number | undefined;
  let lastFrameAt = 0;
  let periodEndsAt = 0;

  /** Waits for the next period, or stops waiting if nothing is pending. */
  function wait(): void {
    if (frameRequest) cancelAnimationFrame(frameRequest);
    clearTimeout(timer);
    if (pending.size === 0) return;
    frameRequest = hasFrames() ? requestAnimationFrame(onFrame) : 0;
    const delay = frameRequest ? FRAME_TIMEOUT : Math.max(periodEndsAt - now(), CLOCK_ERROR);
    timer = setTimeout(onNoFrame, delay);
  }

  function onFrame(timestamp: number): void {
    periodEndsAt = timestamp + Math.min(timestamp - lastFrameAt, USUAL_FRAME) - CLOCK_ERROR;
    lastFrameAt = timestamp;
    wait();
    // In WebKit a message can pass the paint, and a timeout cannot.
    setTimeout(() => {
      const paintedAt = now();
      setTimeout(() => now() - paintedAt < BUSY_WAIT && runNext(lastHandle));
    });
  }

  function onNoFrame(): void {
    // A frame that is only late must not be held up for long.
    periodEndsAt = now() + (hasFrames() ? USUAL_FRAME / 2 : MAX_PERIOD);
    wait();
    runNext(lastHandle);
  }

  /** Each callback is a task of its own. One that is newer than `newest` waits for the next period. */
  function runNext(newest: number): void {
    const [handle = Infinity] = pending.keys();
    if (handle > newest || now() >= periodEndsAt || hasImmediates()) return;
    if (handle < newest) setImmediate(() => runNext(newest));
    call(handle, periodEndsAt);
  }

  /** With no end, the callback's `timeout` has forced it. */
  function call(handle: number, endsAt = 0): void {
    const [callback] = pending.get(handle)!;
    remove(handle);
    callback({
      [Symbol.toStringTag]: 'IdleDeadline',
      didTimeout: endsAt === 0,
      timeRemaining: () => Math.max(endsAt - now(), 0),
    } as IdleDeadline);
  }

  function remove(handle: number): void {
    clearTimeout(pending.get(handle)?.[1]);
    pending.delete(handle);
    if (pending.size === 0) wait();
  }

  return {
    requestIdleCallback(callback, options = {}) {
      requireCallback('requestIdleCallback', callback);
      const timeout = Math.min(readIdleTimeout(options), MAX_DELAY);
      const handle = ++lastHandle;
      pending.set(handle, [callback, timeout && setTimeout(() => call(handle), timeout)]);
      if (pending.size === 1) wait();
      return handle;
    },

    cancelIdleCallback(handle) {
      requireArgument(arguments.length > 0, 'cancelIdleCallback', 'a handle');
      remove(handle >>> 0);
    },
  };
}
