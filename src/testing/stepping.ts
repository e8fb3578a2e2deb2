/* Runs that end at a callback and not at a time. */
import type { Runtime } from '../runtime.js';
import { runBrowser } from './advance.js';
import { nameTimer } from './loop-guard.js';
import type { VirtualBrowser } from './virtual-browser.js';
import type { HostParts } from './virtual-host.js';

/** `runAll` gives up after this many callbacks and frames, beside the timers that it found. */
const MAX_EVENTS = 100_000;

export interface Stepping {
  next(): Promise<void>;
  runAll(): Promise<void>;
  /** For a callback of the browser's own, which the runtime does not trace. */
  noteCallback(): void;
}

export function createStepping(
  browser: VirtualBrowser,
  { runAlone, guard }: HostParts,
  runtime: Runtime,
): Stepping {
  let listener: ((isCallback: boolean) => void) | undefined;

  /** `onEvent` hears of each callback and frame. */
  function runTraced(
    name: string,
    onEvent: (isCallback: boolean) => void,
    limit: () => number,
  ): Promise<void> {
    return runAlone(name, async (onError) => {
      const tracing = runtime.trace(({ type }) => {
        if (type === 'fire' || type === 'frame') onEvent(type === 'fire');
      });
      listener = onEvent;
      await runBrowser(browser, () => (guard.check(), limit()), onError).finally(() => {
        tracing.stop();
        listener = undefined;
      });
    });
  }

  return {
    noteCallback: () => listener?.(true),

    next() {
      let end = Number.MAX_VALUE;
      // A frame observer is no timer, and its frames would never end.
      const hasTimers = runtime.pending().some(({ held }) => !held);
      const onEvent = (isCallback: boolean): void => {
        if (isCallback || !hasTimers) end = Math.min(end, browser.time);
      };
      return runTraced('next', onEvent, () => end);
    },

    runAll() {
      let left = MAX_EVENTS + runtime.pending().length;
      function limit(): number {
        if (left > 0) return Number.MAX_VALUE;
        const live = runtime.pending().filter(({ held }) => !held);
        const culprit = live.find(({ kind }) => kind === 'interval') ?? live.at(-1);
        throw new Error(
          `runAll: timers are still pending after ${MAX_EVENTS} callbacks and frames. Clear them, ` +
            `or use advance(ms). One is ${culprit ? nameTimer(culprit) : 'a frame observer.'}`,
        );
      }
      return runTraced('runAll', () => void left--, limit);
    },
  };
}
