/*
 * Every frame request of the runtime, and what they tell of the display. Each request is a native
 * one, which gives its callback the native timestamp, order and microtask checkpoint. With no
 * request, the loop has stopped.
 */
import type { Cancel } from '../host/host.js';
import { append, createList, isLinked, linksOf, unlink } from '../linked-list.js';
import type { Link } from '../linked-list.js';
import { abs, max, min } from '../math.js';
import { FRAME_TIMEOUT } from './frame-rules.js';
import type { LoopState } from './state.js';

const SAMPLE_COUNT = 9;
/** Frame lengths this close to their median are the display's; the others are dropped frames. */
const SAMPLE_SPREAD = 2;
/** Where frames have stopped, requests pile up, and sending them all at each wake-up would be slow. */
const RENEWAL_GAP = 1000;

export type FrameCallback = (timestamp: number) => void;

interface FrameRequest {
  readonly onFrame: FrameCallback;
  /** Set while its native request is out. */
  cancelNativeFrame: Cancel | undefined;
}

export interface FrameLoop {
  addRequest(callback: FrameCallback): Cancel;
  /** Requests wait in the background. Firefox would give a hidden page a frame a second. */
  followPage(): void;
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
  state: LoopState,
  onChange: () => void,
  onNewFrame: () => void,
): FrameLoop {
  const { host, frames } = state;
  const samples: number[] = [];
  const requests = createList<FrameRequest>();
  let sampleCount = 0;
  let lastTimestamp = -Infinity;
  /** In a frame that loaded slowly, Chromium's timestamps stay behind the clock by this much. */
  let timestampLag = Infinity;
  let mayRenewAt = 0;

  function expectFrame(now: number): void {
    frames.giveUpAt = now + FRAME_TIMEOUT;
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
    const requestedAt = frames.giveUpAt - FRAME_TIMEOUT;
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

  function end(link: Link<FrameRequest>): void {
    unlink(link);
    if (--frames.requestCount === 0) onChange();
  }

  function send(link: Link<FrameRequest>): void {
    // A test's stand-in for the native function may call back at once, and so end other requests.
    if (!isLinked(link)) return;
    const request = link.item;
    const cancelOlder = request.cancelNativeFrame;
    request.cancelNativeFrame = state.isInForeground
      ? host.requestFrame((timestamp) => answer(link, timestamp))
      : undefined;
    // Last, so that a frame which is about to come is never without a request.
    cancelOlder?.();
  }

  function answer(link: Link<FrameRequest>, timestamp: number): void {
    if (!isLinked(link)) return;
    if (timestamp !== lastTimestamp) {
      // Requests are answered in order, so any that is older has lost its native handle.
      // An outer clock's may belong to an earlier test, and must stay with it.
      if (host.outerClock?.() === undefined) linksOf(requests, link).forEach(send);
      measure(timestamp);
    }
    end(link);
    try {
      link.item.onFrame(timestamp);
    } finally {
      frames.shownSerial = state.lastSerial;
    }
  }

  return {
    addRequest(onFrame) {
      const link = append(requests, { onFrame, cancelNativeFrame: undefined });
      if (frames.requestCount++ === 0) expectFrame(host.now());
      send(link);
      return () => {
        if (!isLinked(link)) return;
        link.item.cancelNativeFrame?.();
        end(link);
      };
    },

    followPage() {
      frames.resumedAt = host.now();
      expectFrame(frames.resumedAt);
      linksOf(requests).forEach(send);
    },

    renewOverdue(now) {
      const isOverdue = frames.requestCount > 0 && state.isInForeground && now >= frames.giveUpAt;
      if (!isOverdue || now < mayRenewAt) return;
      mayRenewAt = now + RENEWAL_GAP;
      linksOf(requests).forEach(send);
    },
  };
}
