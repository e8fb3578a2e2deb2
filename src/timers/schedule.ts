import { createAbortError, Error, Object, Promise } from '../builtins.js';
import type { BackgroundPolicy } from '../settings.js';
import { SHORT_DELAY } from '../loop/timer.js';
import type { TimerTraits } from '../loop/timer.js';
import {
  BOOLEAN,
  check,
  checkOptions,
  DURATION,
  oneOf,
  POLICY,
  requireFunction,
  SHARE,
  SIGNAL,
  TEXT,
} from '../rules.js';
import type { Rules } from '../rules.js';
import type { CoreSlot } from './core.js';
import { admit } from './scope-records.js';
import { startTimeout } from './timeouts.js';

export interface SleepOptions {
  /** Default: the page's policy. */
  background?: BackgroundPolicy;
  /** `wall` also counts the time for which the computer slept. Default: `monotonic`. */
  clock?: 'monotonic' | 'wall';
  /** How late it may be to share a wake-up, as a share of its delay. Default: the page's. */
  tolerance?: number;
  signal?: AbortSignal;
  /** Shown by `pending()` and the inspector. */
  label?: string;
}

export interface ScheduleOptions extends SleepOptions {
  /** Any finite number of milliseconds. Default: 0. */
  delay?: number;
  repeat?: boolean;
}

export interface Scheduler {
  /** Sets a timer with a policy and a clock of its own. Returns a handle for `clearTimeout`. */
  schedule(callback: () => unknown, options?: ScheduleOptions): number;
  /** Rejects with the signal's reason, or with an `AbortError` if it is cancelled in another way. */
  sleep(ms: number, options?: SleepOptions): Promise<void>;
}

const SLEEP_RULES: Rules = {
  background: POLICY,
  clock: /* @__PURE__ */ oneOf('monotonic', 'wall'),
  tolerance: SHARE,
  signal: SIGNAL,
  label: TEXT,
};

export function createScheduler(slot: CoreSlot, traits?: TimerTraits): Scheduler {
  function start(
    site: Error | undefined,
    callback: () => unknown,
    { delay = 0, repeat, signal, ...own }: ScheduleOptions,
    onEnd?: () => void,
  ): number {
    const { core } = slot;
    const { host, loop } = core;
    const timer = core.openTimer(site, repeat ? 'interval' : 'timeout', callback, {
      ...traits,
      ...own,
    });
    const abort = (): void => loop.endTimer(timer);
    timer.onEnd = () => {
      signal?.removeEventListener('abort', abort);
      onEnd?.();
    };
    // These two stand for calls of the global `setTimeout`, so a fake clock that has it drives them.
    const clock = host.outerClock?.(true);
    // In a chain, a heartbeat's sixth tick would find its zero-delay timeouts held.
    startTimeout(core, timer, delay, clock, delay <= SHORT_DELAY);
    signal?.addEventListener('abort', abort);
    if (signal?.aborted) abort();
    return admit(timer, loop);
  }

  return {
    schedule(callback, options = {}) {
      requireFunction('schedule', callback);
      const site = slot.core.settings.dev === true ? new Error() : undefined;
      return start(
        site,
        callback,
        checkOptions(options, { delay: DURATION, repeat: BOOLEAN, ...SLEEP_RULES }),
      );
    },

    sleep(delay, options = {}) {
      const site = slot.core.settings.dev === true ? new Error() : undefined;
      return new Promise((resolve, reject) => {
        check('delay', delay, DURATION);
        const checked = checkOptions(options, SLEEP_RULES);
        const { signal } = checked;
        let hasFired = false;
        const fire = (): void => {
          hasFired = true;
          resolve();
        };
        Object.defineProperty(fire, 'name', { value: 'sleep' });
        start(site, fire, { ...checked, delay }, async () => {
          // A timer that fires ends just before its callback runs.
          await undefined;
          if (hasFired) return;
          reject(signal?.aborted ? signal.reason : createAbortError('The sleep was cancelled.'));
        });
      });
    },
  };
}
