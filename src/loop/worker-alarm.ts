import { report } from '../builtins.js';
import type { Host, WorkerClock } from '../host/host.js';
import type { Settings } from '../settings.js';
import { createSleepTimer } from './sleep-timer.js';
import type { SleepTimer } from './sleep-timer.js';

export interface WorkerAlarm {
  /** As the sleep timer's. The first time starts the worker. */
  wakeAt: SleepTimer['wakeAt'];
  /** Ends the worker. */
  close(): void;
}

/**
 * A wake-up that is on time in a hidden tab. The sleep timer stays set beside it, so a worker that
 * fails, in whatever way, loses no timer.
 */
export function createWorkerAlarm(
  host: Host,
  settings: Pick<Settings, 'workerUrl'>,
  onWake: () => void,
): WorkerAlarm {
  let clock: WorkerClock | undefined;
  let alarm: SleepTimer | undefined;
  /** Each address gets one try, and so one warning. `null` is none yet. */
  let triedUrl: unknown = null;

  function stop(): void {
    clock?.close();
    clock = alarm = undefined;
  }

  function fail(cause: unknown): void {
    stop();
    report(
      'warn',
      `frame-timers: "run" acts as "throttle" with no worker (${cause}). ` +
        'Serve dist/clock-worker.js as workerUrl, and allow it in the content security policy.',
    );
  }

  function start(): void {
    stop();
    triedUrl = settings.workerUrl;
    try {
      clock = host.openWorkerClock(triedUrl, fail);
      alarm = createSleepTimer(clock.setTimer, onWake);
    } catch (error) {
      fail(error);
    }
  }

  return {
    wakeAt(time, now) {
      if (time < Infinity && triedUrl !== settings.workerUrl) start();
      alarm?.wakeAt(time, now);
    },
    close() {
      stop();
      triedUrl = null;
    },
  };
}
