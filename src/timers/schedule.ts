import { createAbortError, Object, Promise } from '../builtins.js';
import type { BackgroundPolicy } from '../loop/settings.js';
import { SHORT_DELAY } from '../loop/timer.js';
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

export function createScheduler(slot: CoreSlot): Scheduler {
  const sleepRules: Rules = {
    background: POLICY,
    clock: oneOf('monotonic', 'wall'),
    tolerance: SHARE,
    signal: SIGNAL,
    label: TEXT,
  };
  const scheduleRules: Rules = { delay: DURATION, repeat: BOOLEAN, ...sleepRules };

  function start(
    maker: Scheduler[keyof Scheduler],
    callback: () => unknown,
    { delay = 0, repeat, signal, ...traits }: ScheduleOptions,
    onEnd?: () => void,
  ): number {
    const { core } = slot;
    const { host, loop } = core;
    const timer = core.openTimer(maker, repeat ? 'interval' : 'timeout', callback, traits);
    const abort = (): void => loop.endTimer(timer);
    timer.onEnd = () => {
      signal?.removeEventListener('abort', abort);
      onEnd?.();
    };
    // These two stand for calls of the global `setTimeout`, so a fake clock that has it drives them.
    startTimeout(core, timer, delay, host.laterClock?.() ?? host.outerClock?.());
    // Otherwise a heartbeat's sixth tick would find its zero-delay timeouts held, as a deep chain.
    if (delay > SHORT_DELAY) timer.nesting = 0;
    signal?.addEventListener('abort', abort);
    if (signal?.aborted) abort();
    return timer.handle;
  }

  const scheduler: Scheduler = {
    schedule(callback, options = {}) {
      requireFunction('schedule', callback);
      // `+` keeps this frame on the stack for `dev`: WebKit drops the caller in a tail call.
      return +start(scheduler.schedule, callback, checkOptions(options, scheduleRules));
    },

    sleep: (delay, options = {}) =>
      new Promise((resolve, reject) => {
        check('delay', delay, DURATION);
        const { signal } = checkOptions(options, sleepRules);
        let hasFired = false;
        const fire = (): void => {
          hasFired = true;
          resolve();
        };
        Object.defineProperty(fire, 'name', { value: 'sleep' });
        start(scheduler.sleep, fire, { ...options, delay }, async () => {
          // A timer that fires ends just before its callback runs.
          await undefined;
          if (hasFired) return;
          reject(signal?.aborted ? signal.reason : createAbortError('The sleep was cancelled.'));
        });
      }),
  };
  return scheduler;
}
