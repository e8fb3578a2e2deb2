import { report } from '../host/builtins.js';
import type { Host, WorkerClock } from '../host/host.js';
import type { Settings } from '../timers/settings.js';

/**
 * A wake-up that is on time in a hidden page. The first delay starts the worker. The sleep timer
 * stays set beside it, so a worker that fails, in whatever way, loses no timer.
 */
export function createWorkerAlarm(host: Host, settings: Settings, onRing: () => void): WorkerClock {
  let clock: WorkerClock | undefined;
  /** Each address gets one try, and so one warning. `null` is none yet. */
  let triedUrl: unknown = null;

  const close = (): void => (clock = void clock?.close());

  function fail(cause: unknown): void {
    close();
    report(
      'warn',
      `frame-timers: "run" acts as "throttle" (${cause}). Serve dist/clock-worker.js as workerUrl.`,
    );
  }

  return {
    close,
    setDelay(delay) {
      if (delay >= 0 && triedUrl !== settings.workerUrl) {
        close();
        try {
          clock = host.openWorkerClock((triedUrl = settings.workerUrl), onRing, fail);
        } catch (error) {
          fail(error);
        }
      }
      clock?.setDelay(delay);
    },
  };
}
