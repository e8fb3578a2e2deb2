/*
 * Follows the display. It hears of each frame in which the page has an animation callback, and asks
 * for frames itself only while timers wait for them. With no request, the loop has stopped.
 */
import { Math } from '../host/builtins.js';
import type { Clock } from '../host/clock.js';
import type { Host, NativeHandle } from '../host/host.js';

export const USUAL_FRAME = 1000 / 60;
/** A frame that takes longer than this to come means that frames have stopped. */
export const FRAME_TIMEOUT = 75;

const SAMPLE_COUNT = 9;
/** Frame lengths this close to their median are the display's. The others are dropped frames. */
const SAMPLE_SPREAD = 2;

export interface FrameLoop {
  /** To be called before each animation callback. */
  noteFrame(timestamp: number): void;
  /** Starts or stops the loop's own requests. */
  setWanted(isWanted: boolean): void;
  isWanted(): boolean;
  /** As measured, in milliseconds. */
  frameLength(): number;
  isRunning(now: number): boolean;
  /** Frames can stop on a page that reports itself visible, such as an off-screen iframe. */
  isStalled(now: number): boolean;
}

function usualLength(samples: readonly number[]): number {
  const median = [...samples].sort((a, b) => a - b)[samples.length >> 1]!;
  const usual = samples.filter((sample) => Math.abs(sample - median) < SAMPLE_SPREAD);
  return usual.reduce((sum, sample) => sum + sample) / usual.length;
}

/** `onFrame` is given the time at which the frame began. */
export function createFrameLoop(
  host: Host,
  clock: Clock,
  onFrame: (startedAt: number) => void,
): FrameLoop {
  /** It starts with two, so that one dropped frame is not taken for the display's rate. */
  const samples = [USUAL_FRAME, USUAL_FRAME];
  let length: number | undefined;
  let lastTimestamp = -Infinity;
  let lastFrameAt = -Infinity;
  let request: NativeHandle;
  /** `Infinity` while the loop has no request of its own. */
  let askedAt = Infinity;
  /** It lasts until two frames come in a row, since Firefox gives such a page one a second. */
  let hasStalled = false;

  const isStalled = (now: number): boolean => (hasStalled ||= now - askedAt > FRAME_TIMEOUT);

  function noteFrame(timestamp: number): void {
    if (timestamp === lastTimestamp) return;
    if (timestamp > lastTimestamp && timestamp - lastTimestamp < FRAME_TIMEOUT) {
      if (samples.push(timestamp - lastTimestamp) > SAMPLE_COUNT) samples.shift();
      length = undefined;
      hasStalled = false;
    }
    lastTimestamp = timestamp;
    lastFrameAt = clock.now();
    isStalled(lastFrameAt);
    // In an iframe that loaded slowly, Chromium's timestamps stay far behind the clock.
    onFrame(Math.min(Math.max(timestamp, lastFrameAt - USUAL_FRAME), lastFrameAt));
  }

  function ask(): void {
    askedAt = clock.now();
    request = host.requestAnimationFrame((timestamp) => {
      noteFrame(timestamp);
      ask();
    });
  }

  return {
    noteFrame,
    setWanted(isWanted) {
      if (isWanted === askedAt < Infinity) return;
      if (isWanted) return ask();
      isStalled(clock.now());
      host.cancelAnimationFrame(request);
      askedAt = Infinity;
    },
    isWanted: () => askedAt < Infinity,
    frameLength: () => (length ??= usualLength(samples)),
    isRunning: (now) => now - lastFrameAt < 2 * USUAL_FRAME,
    isStalled,
  };
}
