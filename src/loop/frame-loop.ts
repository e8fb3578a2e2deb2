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
const MAX_SPARES = 256;
/** Where frames have stopped, requests pile up, and sending them all at each ring would be dear. */
const RENEWAL_GAP = 1000;

/** It is given the timer that was named in the request, which saves a closure for each. */
export type FrameCallback = (timestamp: number, timer: Timer | undefined) => void;

/**
 * These are used again, with their functions. Closures for each request would be half of what we add
 * to an animation, and Chromium would hold them, and their timers, until a full collection.
 */
interface FrameRequest {
  readonly onFrame: (timestamp: number) => void;
  readonly cancel: Cancel;
  /** Unset once it has ended. */
  callback: FrameCallback | undefined;
  timer: Timer | undefined;
  /** Set while its native request is out. */
  handle: unknown;
  /** Not once it has been sent twice: where cancelling does nothing, it is answered twice. */
  isReusable: boolean;
  /** The pending requests are a ring, whose two ends meet in a request that is never made. */
  older: FrameRequest;
  newer: FrameRequest;
}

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
  const { sendRequest, cancelRequest } = host.nativeFrames ?? {
    sendRequest: (onFrame) => host.requestFrame(onFrame),
    cancelRequest: (cancel) => (cancel as Cancel)(),
  };
  const ends = createRequest();
  ends.older = ends.newer = ends;
  const spares: FrameRequest[] = [];
  let sampleCount = 0;
  let lastTimestamp = -Infinity;
  /** In a frame that loaded slowly, Chromium's timestamps stay behind the clock by this much. */
  let timestampLag = Infinity;
  let isPaused = false;
  let mayRenewAt = 0;

  function expectFrame(now: number): void {
    frames.giveUpAt = now + FRAME_PATIENCE;
    onChange();
  }

  function addSample(length: number): void {
    samples[sampleCount++ % SAMPLE_COUNT] = length;
    // Sorting them in every frame would cost more than all else that a frame asks of us.
    const isNews = abs(length - frames.frameLength) >= 1 || sampleCount % SAMPLE_COUNT === 0;
    if (isNews && sampleCount > SAMPLE_COUNT / 2) frames.frameLength = usualLength(samples);
  }

  function measure(timestamp: number): void {
    const now = host.now();
    const requestedAt = frames.giveUpAt - FRAME_PATIENCE;
    const followsLast = requestedAt < lastTimestamp + timestampLag + frames.frameLength;
    frames.wasLate = now > frames.giveUpAt;
    if (followsLast && !frames.wasLate) addSample(timestamp - lastTimestamp);
    lastTimestamp = timestamp;
    mayRenewAt = 0;
    timestampLag = max(min(timestampLag, now - timestamp), 0);
    frames.nextFrameAt = timestamp + timestampLag + frames.frameLength;
    onNewFrame();
    expectFrame(now);
  }

  function end(request: FrameRequest): void {
    const { older, newer } = request;
    older.newer = newer;
    newer.older = older;
    request.callback = request.timer = request.handle = undefined;
    frames.requestCount--;
    if (frames.requestCount === 0) onChange();
  }

  function resendUpTo(limit: FrameRequest): void {
    // A test's stand-in for the native function may call back at once, and so change the ring.
    const requests: FrameRequest[] = [];
    for (let request = ends.newer; request !== limit; request = request.newer) {
      request.isReusable = false;
      requests.push(request);
    }
    for (const request of requests) {
      if (request.callback === undefined) continue;
      if (request.handle !== undefined) cancelRequest(request.handle);
      request.handle = isPaused ? undefined : sendRequest(request.onFrame);
    }
  }

  function answer(request: FrameRequest, timestamp: number): void {
    const { callback, timer } = request;
    if (callback === undefined) return;
    if (timestamp !== lastTimestamp) {
      // Requests are answered in order, so any that is older has lost its native handle.
      // An outer clock's may belong to an earlier test, and must stay with it.
      if (host.outerClock === undefined) resendUpTo(request);
      measure(timestamp);
    }
    end(request);
    if (request.isReusable && spares.length < MAX_SPARES) spares.push(request);
    try {
      callback(timestamp, timer);
    } finally {
      frames.shownSerial = state.lastSerial;
    }
  }

  function cancel(request: FrameRequest): void {
    if (request.callback === undefined) return;
    if (request.handle !== undefined) cancelRequest(request.handle);
    end(request);
    // A spare may still point here, and must not hold on to a chain of cancelled requests.
    request.older = request.newer = ends;
  }

  function createRequest(): FrameRequest {
    const request: FrameRequest = {
      onFrame: (timestamp) => answer(request, timestamp),
      cancel: () => cancel(request),
      callback: undefined,
      timer: undefined,
      handle: undefined,
      isReusable: true,
      older: undefined!,
      newer: undefined!,
    };
    return request;
  }

  return {
    addRequest(callback, timer) {
      const request = spares.pop() ?? createRequest();
      request.callback = callback;
      request.timer = timer;
      request.older = ends.older;
      request.newer = ends;
      ends.older = request.older.newer = request;
      if (frames.requestCount++ === 0) expectFrame(host.now());
      if (!isPaused) request.handle = sendRequest(request.onFrame);
      return request.cancel;
    },

    setPaused(shouldPause) {
      if (shouldPause === isPaused) return;
      isPaused = shouldPause;
      frames.resumedAt = host.now();
      expectFrame(frames.resumedAt);
      resendUpTo(ends);
    },

    renewOverdue(now) {
      if (isPaused || now < frames.giveUpAt || now < mayRenewAt) return;
      mayRenewAt = now + RENEWAL_GAP;
      resendUpTo(ends);
    },
  };
}
