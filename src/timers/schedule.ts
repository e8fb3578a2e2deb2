import { Error, Object, Promise, realm } from '../host/builtins.js';
import { currentTiming } from './core.js';
import type { Core } from './core.js';
import { wantsSite } from './functions.js';
import { cancelTimer, startTimer } from './lifecycle.js';
import {
  BOOLEAN,
  check,
  checkOptions,
  DURATION,
  oneOf,
  POLICY,
  SHARE,
  SIGNAL,
  TEXT,
} from './rules.js';
import type { Rules } from './rules.js';
import type { BackgroundPolicy } from './settings.js';
import type { Traits } from './timer.js';
import { requireCallback } from '../missing/arguments.js';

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

export function createScheduler(core: Core, traits?: Traits): Scheduler {
  function start(
    site: Error | undefined,
    callback: () => unknown,
    { delay, signal, ...own }: ScheduleOptions,
    onCancel?: () => void,
  ): number {
    const abort = (): void => cancelTimer(timer);
    // These two stand for calls of the global `setTimeout`, so a fake clock that has it drives them.
    const timer = startTimer(currentTiming(core, true), {
      kind: own.repeat ? 'interval' : 'timeout',
      callback,
      delay,
      traits: { ...traits, ...own },
      site,
      onCancel,
    });
    if (signal?.aborted) abort();
    if (signal && !timer.hasEnded) {
      signal.addEventListener('abort', abort);
      timer.onEnd = () => signal.removeEventListener('abort', abort);
    }
    return timer.handle;
  }

  return {
    schedule(callback, options = {}) {
      requireCallback('schedule', callback);
      const site = wantsSite(core) ? new Error() : undefined;
      const rules = { delay: DURATION, repeat: BOOLEAN, ...SLEEP_RULES };
      return start(site, callback, checkOptions(options, rules));
    },

    sleep(delay, options = {}) {
      const site = wantsSite(core) ? new Error() : undefined;
      return new Promise((resolve, reject) => {
        check('delay', delay, DURATION);
        const checked = checkOptions(options, SLEEP_RULES);
        const { signal } = checked;
        const fire = Object.defineProperty(() => resolve(), 'name', { value: 'sleep' });
        start(site, fire, { ...checked, delay }, () => {
          if (signal?.aborted) reject(signal.reason);
          else reject(new realm.DOMException('The sleep was cancelled.', 'AbortError'));
        });
      });
    },
  };
}
