import { report } from '../host/builtins.js';
import type { Host, WorkerClock } from '../host/host.js';
import type { Settings } from '../timers/settings.js';

export interface WorkerAlarm {
  /** The first delay starts the worker. With none, it cancels. */
  setDelay(delay: number | undefined): void;
  close(): void;
}

/**
 * A wake-up that is on time in a hidden page. The sleep timer stays set beside it, so a worker that
 * fails, in whatever way, loses no timer.
 */
export function createWorkerAlarm(host: Host, settings: Settings, onRing: () => void): WorkerAlarm {
  let clock: WorkerClock | undefined;
  let isSet = false;
  /** Each address gets one try, and so one warning. `null` is none yet. */
  let triedUrl: unknown = null;

  function close(): void {
    clock?.close();
    clock = undefined;
  }

  function fail(cause: unknown): void {
    close();
    report(
      'warn',
      `frame-timers: "run" acts as "throttle" with no worker (${cause}). ` +
        'Serve dist/clock-worker.js as workerUrl, and allow it in the content security policy.',
    );
  }

  function start(): void {
    close();
    triedUrl = settings.workerUrl;
    try {
      clock = host.openWorkerClock(triedUrl, onRing, fail);
    } catch (error) {
      fail(error);
    }
  }

  return {
    close,
    setDelay(delay) {
      if (delay === undefined && !isSet) return;
      isSet = delay !== undefined;
      if (isSet && triedUrl !== settings.workerUrl) start();
      clock?.setDelay(delay ?? -1);
    },
  };
}
