/*
 * Every frame request of the runtime, and what they tell of the display. Each request is a native
 * one, which gives its callback the native timestamp, order and microtask checkpoint. With no
 * request, the loop has stopped.
 */
import { abs, max, min } from '../math.js';
import type { Cancel, Host } from '../host/host.js';
import { FRAME_PATIENCE } from './frame-rules.js';
import type { LoopState } from './state.js';
import type { Timer } from './timer.js';

const SAMPLE_COUNT = 9;
/** Frame lengths this close to their median are the display's; the others are dropped frames. */
const SAMPLE_SPREAD = 2;
/** Between frames, cancelled requests leave the list once they are this many, and most of it. */
const MIN_SWEEP = 64;
/** Where frames have stopped, requests pile up, and sending them all at each ring would be dear. */
const RENEWAL_GAP = 1000;

/** It is given the timer that was named in the request, which saves a closure for each. */
export type FrameCallback = (timestamp: number, timer: Timer | undefined) => void;

/**
 * These are used again, with their functions. Closures for each request would be half of what we add
 * to an animation, and Chromium would hold them, and their timers, until a full collection.
 */
interface FrameRequest {
  /** Makes the native request. */
  readonly send: () => Cancel;
  readonly cancel: Cancel;
  /** Unset once it has ended. */
  callback: FrameCallback | undefined;
  timer: Timer | undefined;
  cancelNative: Cancel | undefined;
}

const hasEnded = ({ callback }: FrameRequest): boolean => callback === undefined;

export interface FrameLoop {
  /**
   * The cancel function will serve another request. Its holder lets go of it on calling it, and
   * before anything else that the callback does.
   */
  addRequest(callback: FrameCallback, timer?: Timer): Cancel;
  /** Requests wait while paused. Firefox would give a hidden page a frame a second. */
  setPaused(isPaused: boolean): void;
  /** Sends the requests again if their frame is overdue. Not to be called inside a frame. */
  renewOverdue(now: number): void;
}

function usualLength(samples: readonly number[]): number {
  const median = [...samples].sort((a, b) => a - b)[samples.length >> 1]!;
  const usual = samples.filter((sample) => abs(sample - median) < SAMPLE_SPREAD);
  return usual.reduce((sum, sample) => sum + sample) / usual.length;
}

/** `onChange` is called when frames start, stop or come, and `onNewFrame` when one comes. */
export function createFrameLoop(
  host: Host,
  state: LoopState,
  onChange: () => void,
  onNewFrame: () => void,
): FrameLoop {
  const { frames } = state;
  const samples: number[] = [];
  const requests: FrameRequest[] = [];
  const spare: FrameRequest[] = [];
  let lastTimestamp = -Infinity;
  /** In a frame that loaded slowly, Chromium's timestamps stay behind the clock by this much. */
  let timestampLag = Infinity;
  let isPaused = false;
  let mayRenewAt = 0;

  function expectFrame(now: number): void {
    frames.giveUpAt = now + FRAME_PATIENCE;
    onChange();
  }

  function measure(timestamp: number): void {
    const now = host.now();
    const requestedAt = frames.giveUpAt - FRAME_PATIENCE;
    const followsLast = requestedAt < lastTimestamp + timestampLag + frames.frameLength;
    frames.wasLate = now > frames.giveUpAt;
    if (followsLast && !frames.wasLate) {
      if (samples.push(timestamp - lastTimestamp) > SAMPLE_COUNT) samples.shift();
      if (samples.length > SAMPLE_COUNT / 2) frames.frameLength = usualLength(samples);
    }
    lastTimestamp = timestamp;
    mayRenewAt = 0;
    timestampLag = max(min(timestampLag, now - timestamp), 0);
    frames.nextFrameAt = timestamp + timestampLag + frames.frameLength;
    onNewFrame();
    expectFrame(now);
  }

  function sweep(): void {
    let kept = 0;
    spare.length = 0;
    for (let index = 0; index < requests.length; index++) {
      const request = requests[index]!;
      if (hasEnded(request)) spare.push(request);
      else requests[kept++] = request;
    }
    requests.length = kept;
  }

  function end(request: FrameRequest): void {
    request.callback = request.timer = request.cancelNative = undefined;
    frames.requestCount--;
    if (frames.requestCount === 0) onChange();
  }

  function resend(list: readonly FrameRequest[]): void {
    for (const request of list) {
      if (hasEnded(request)) continue;
      request.cancelNative?.();
      request.cancelNative = isPaused ? undefined : request.send();
    }
  }

  function answer(request: FrameRequest, timestamp: number): void {
    const { callback, timer } = request;
    if (callback === undefined) return;
    if (timestamp !== lastTimestamp) {
      // Requests are answered in order, so any that is older has lost its native handle.
      sweep();
      // An outer clock's may belong to an earlier test, and must stay with it.
      if (host.outerClock === undefined) resend(requests.slice(0, requests.indexOf(request)));
      measure(timestamp);
    }
    end(request);
    try {
      callback(timestamp, timer);
    } finally {
      frames.shownSerial = state.lastSerial;
    }
  }

  function cancel(request: FrameRequest): void {
    if (hasEnded(request)) return;
    request.cancelNative?.();
    end(request);
    if (requests.length > 2 * frames.requestCount + MIN_SWEEP) sweep();
  }

  function createRequest(): FrameRequest {
    const onFrame = (timestamp: number): void => answer(request, timestamp);
    const request: FrameRequest = {
      send: host.prepareFrameRequest?.(onFrame) ?? (() => host.requestFrame(onFrame)),
      cancel: () => cancel(request),
      callback: undefined,
      timer: undefined,
      cancelNative: undefined,
    };
    return request;
  }

  return {
    addRequest(callback, timer) {
      const request = spare.pop() ?? createRequest();
      request.callback = callback;
      request.timer = timer;
      if (frames.requestCount++ === 0) expectFrame(host.now());
      requests.push(request);
      if (!isPaused) request.cancelNative = request.send();
      return request.cancel;
    },

    setPaused(shouldPause) {
      if (shouldPause === isPaused) return;
      isPaused = shouldPause;
      frames.resumedAt = host.now();
      expectFrame(frames.resumedAt);
      resend(requests);
    },

    renewOverdue(now) {
      if (isPaused || now < frames.giveUpAt || now < mayRenewAt) return;
      mayRenewAt = now + RENEWAL_GAP;
      resend(requests);
    },
  };
}
