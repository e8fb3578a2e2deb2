import { roundTime } from '../loop/time.js';
import { openMacrotasks } from './macrotask.js';
import type { VirtualBrowser } from './virtual-browser.js';

/**
 * Runs all that is due in the next `ms` of virtual time. A callback's throw goes to `onError`, and
 * the rest still runs. `beforeTask` may throw to stop early.
 */
export async function advanceBrowser(
  browser: VirtualBrowser,
  ms: number,
  onError: (error: unknown) => void,
  beforeTask?: () => void,
): Promise<void> {
  const end = roundTime(browser.time + ms);
  const { nextTask, close } = openMacrotasks();
  try {
    await nextTask();
    for (;;) {
      beforeTask?.();
      const appointment = browser.agenda.take(end);
      if (!appointment) break;
      browser.time = Math.max(browser.time, appointment.dueAt());
      for (const callback of appointment.work()) {
        try {
          callback();
        } catch (error) {
          onError(error);
        }
        await nextTask();
      }
    }
    browser.time = Math.max(browser.time, end);
  } finally {
    close();
  }
}
