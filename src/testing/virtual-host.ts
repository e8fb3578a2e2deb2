import type { Host } from '../host/host.js';
import { check, checkOptions, DURATION } from '../timers/rules.js';
import type { Rules } from '../timers/rules.js';
import { advanceBrowser } from './advance.js';
import { createLoopGuard } from './loop-guard.js';
import type { LoopGuard } from './loop-guard.js';
import { createVirtualBrowser } from './virtual-browser.js';
import type { VirtualBrowser } from './virtual-browser.js';

export interface VirtualHostOptions {
  /** Frames a second. Default: 60. */
  refreshRate?: number;
}

export interface VirtualHost extends Host {
  /** Virtual milliseconds since the host was made, leaving out `sleepSystem`. */
  now(): number;
  /**
   * Lets `ms` pass, and runs all that is due, with promises settling between callbacks. It rejects
   * with the first error that a callback threw, once the rest have run, and at an endless loop.
   */
  advance(ms: number): Promise<void>;
  /** Hides the page: frames stop, and the browser's timers fire once a second. */
  hide(): void;
  show(): void;
  /** Lets `ms` pass with nothing running, like a long task. It works inside a callback too. */
  block(ms: number): void;
  /** Moves the wall clock alone, like a computer that slept. */
  sleepSystem(ms: number): void;
}

export const HOST_RULES: Rules = {
  refreshRate: ['a finite number > 0', (value) => Number.isFinite(value) && (value as number) > 0],
};

/** A host, with the parts that `installVirtualTime` builds on. */
export interface HostParts {
  readonly host: VirtualHost;
  readonly guard: LoopGuard;
  isRunning(): boolean;
  /** Does one run at a time, and rejects with the first error of its callbacks or its own. */
  runAlone(name: string, run: (onError: (error: unknown) => void) => Promise<void>): Promise<void>;
}

/** `beforeRun` resolves when the browser is free. */
export function assembleHost(browser: VirtualBrowser, beforeRun?: () => Promise<void>): HostParts {
  const guard = createLoopGuard(browser);
  let isRunning = false;

  const runAlone: HostParts['runAlone'] = async (name, run) => {
    if (isRunning) throw new Error(`${name}: another advance is running. Await it first.`);
    isRunning = true;
    if (beforeRun !== undefined) await beforeRun();
    guard.reset();
    const errors: unknown[] = [];
    const record = (error: unknown): void => void errors.push(error);
    await run(record).catch(record);
    isRunning = false;
    if (errors.length > 1) {
      console.error(`${name}: ${errors.length - 1} more after the first error:`, errors.slice(1));
    }
    if (errors.length > 0) throw errors[0];
  };

  const host: VirtualHost = {
    ...browser.host,
    listener: guard.listener,

    async advance(ms) {
      check('advance(ms)', ms, DURATION);
      await runAlone('advance', (onError) => advanceBrowser(browser, ms, onError, guard.check));
    },

    hide: () => browser.setPageState('hidden'),
    show: () => browser.setPageState('visible'),

    block(ms) {
      check('block(ms)', ms, DURATION);
      browser.time += ms;
    },

    sleepSystem(ms) {
      check('sleepSystem(ms)', ms, DURATION);
      browser.timeAsleep += ms;
      browser.setPageState();
    },
  };
  return {
    host,
    guard,
    runAlone,
    isRunning: () => isRunning,
  };
}

/** A browser in virtual time, for `createRuntime({ host })` or `install({ host })`. */
export function createVirtualHost(options: VirtualHostOptions = {}): VirtualHost {
  const { refreshRate } = checkOptions(options, HOST_RULES);
  return assembleHost(createVirtualBrowser(refreshRate)).host;
}
