import { openMacrotasks } from './macrotask.js';
import type { VirtualBrowser } from './virtual-browser.js';

/**
 * Runs the browser's tasks, for as long as one is due by `limit()`, which may also throw to stop. A
 * callback's throw goes to `onError`, and the rest still runs. As in a browser, a timer's microtasks
 * have its nesting level, unless `nestsMicrotasks` is false.
 */
export async function runBrowser(
  browser: VirtualBrowser,
  limit: () => number,
  onError: (error: unknown) => void,
  nestsMicrotasks = true,
): Promise<void> {
  const { nextTask, close } = openMacrotasks();
  try {
    await nextTask();
    while (!browser.isClosed) {
      const task = browser.agenda.take(limit());
      if (task === undefined) return;
      browser.time = Math.max(browser.time, task.time);
      browser.counts[task.source]++;
      for (const callback of task.work()) {
        try {
          callback();
        } catch (error) {
          onError(error);
        }
        if (!nestsMicrotasks) browser.nesting = 0;
        await nextTask();
        browser.nesting = 0;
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
  const end = browser.time + ms;
  await runBrowser(browser, () => (beforeTask?.(), end), onError);
  browser.time = Math.max(browser.time, end);
}
