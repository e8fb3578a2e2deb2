import { roundTime } from '../loop/time.js';
import { openMacrotasks } from './macrotask.js';
import type { VirtualBrowser } from './virtual-browser.js';

/**
 * Runs the browser's tasks, for as long as one is due by `limit()`, which may also throw to stop. A
 * callback's throw goes to `onError`, and the rest still runs.
 */
export async function runBrowser(
  browser: VirtualBrowser,
  limit: () => number,
  onError: (error: unknown) => void,
): Promise<void> {
  const { nextTask, close } = openMacrotasks();
  try {
    await nextTask();
    while (!browser.isClosed) {
      const appointment = browser.agenda.take(limit());
      if (appointment === undefined) return;
      browser.time = Math.max(browser.time, appointment.when());
      for (const callback of appointment.work()) {
        try {
          callback();
        } catch (error) {
          onError(error);
        }
        await nextTask();
        if (browser.isClosed) return;
      }
    }
  } finally {
    close();
  }
}

/** Runs all that is due in the next `ms` of virtual time. `beforeTask` may throw to stop early. */
export async function advanceBrowser(
  browser: VirtualBrowser,
  ms: number,
  onError: (error: unknown) => void,
  beforeTask?: () => void,
): Promise<void> {
  const end = roundTime(browser.time + ms);
  await runBrowser(browser, () => (beforeTask?.(), end), onError);
  browser.time = Math.max(browser.time, end);
}
