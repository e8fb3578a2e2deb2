/*
 * What runs while a test awaits something other than an advance. Testing Library and user-event
 * await zero-delay timeouts of their own, which no test could advance for them. So what is due at
 * this very instant runs by itself, and no virtual time passes.
 */
import type { Host, NativeHandle } from '../host/host.js';
import type { Runtime } from '../runtime.js';
import { runBrowser } from './advance.js';
import type { VirtualBrowser } from './virtual-browser.js';

/** The interval that Testing Library keeps while a `waitFor` or a `findBy` is waiting. */
const WAIT_FOR_CALLBACK = 'checkRealTimersCallback';
/** While it waits, virtual time follows real time in steps of this many ms. */
const PACE = 10;

export interface BetweenAdvances {
  /** Runs what is due, soon, unless an advance is running. */
  wake(): void;
  /** Resolves once the task that is under way has ended. */
  whenIdle(): Promise<void>;
  close(): void;
}

interface Surroundings {
  readonly runtime: Runtime;
  isAdvancing(): boolean;
  readonly realHost: Host;
}

export function runBetweenAdvances(
  browser: VirtualBrowser,
  { runtime, isAdvancing, realHost }: Surroundings,
): BetweenAdvances {
  let running: Promise<void> | undefined;
  let isWanted = false;
  let paceTimer: NativeHandle;

  /** No advance is there to reject, so the runner hears of it as of a real timer's throw. */
  function report(error: unknown): void {
    realHost.setTimeout(() => {
      throw error;
    }, 0);
  }

  const isFree = (): boolean => !isAdvancing() && !browser.isClosed;
  const isWaitedFor = (): boolean =>
    runtime.pending().some(({ name }) => name === WAIT_FOR_CALLBACK);

  async function run(ms: number): Promise<void> {
    const end = browser.time + ms;
    const limit = (): number => {
      isWanted = false;
      return isFree() ? Math.max(end, browser.time) : -Infinity;
    };
    // If it were nested, user-event's sixth awaited timeout would be clamped to 4 ms, and never be due.
    await runBrowser(browser, limit, report, false);
    running = undefined;
    if (!isFree()) return;
    browser.time = Math.max(browser.time, end);
    if (isWanted) wake();
    else if (isWaitedFor()) paceTimer ??= realHost.setTimeout(keepPace, PACE);
  }

  function keepPace(): void {
    paceTimer = undefined;
    if (isFree() && isWaitedFor()) running ??= run(PACE);
  }

  function wake(): void {
    isWanted = true;
    if (isFree()) running ??= run(0);
  }

  return { wake, whenIdle: async () => running, close: () => realHost.clearTimeout(paceTimer) };
}
