import { OPTION_RULES } from '../install/options.js';
import type { Options } from '../install/options.js';
import { check, checkOptions, oneOf } from '../timers/rules.js';
import type { Rule } from '../timers/rules.js';
import { runBetweenAdvances } from './between-advances.js';
import { borrowRuntime } from './borrow-runtime.js';
import { createOverrides } from './overrides.js';
import { createStepping } from './stepping.js';
import { createVirtualBrowser } from './virtual-browser.js';
import { overrideClocks } from './virtual-clocks.js';
import { assembleHost, HOST_RULES } from './virtual-host.js';
import type { VirtualHost, VirtualHostOptions } from './virtual-host.js';
import { overrideAbortTimeout, overrideTimers } from './virtual-timers.js';
import { overrideVisibility } from './virtual-visibility.js';

export interface VirtualTimeOptions extends Omit<Options, 'host'>, VirtualHostOptions {
  /** The date to start at. Default: the real one. */
  now?: Date | number | string;
  /** With `node`, handles are objects with `ref`, `unref`, `hasRef` and `refresh`. Default: numbers. */
  handles?: 'node';
}

export interface VirtualTime extends VirtualHost {
  /** Lets time pass until the next callback, and runs all that is due at that moment. */
  next(): Promise<void>;
  /** Lets time pass until nothing is left that can run. It rejects if that is never, as with an interval. */
  runAll(): Promise<void>;
  /** Sets the date. No time passes, except that a step forward counts for wall-clock timers. */
  setSystemTime(date: Date | number | string): void;
  /** Puts back all that was replaced. Timers that were set in virtual time never fire. */
  restore(): void;
}

const timeOf = (date: unknown): number => new Date(date as Date).getTime();

const DATE: Rule = [
  'a valid Date, or a number or a string that gives one',
  (value) => value !== null && typeof value !== 'boolean' && !Number.isNaN(timeOf(value)),
];

const RULES = {
  ...OPTION_RULES,
  ...HOST_RULES,
  now: DATE,
  handles: oneOf('node'),
  host: ['left out, because installVirtualTime makes its own', () => false] as Rule,
};

/** Each virtual time goes on from the one before, so that an old handle cancels no new timer. */
let lastHandle = 0;

/** Puts the ten timer globals, `Date`, `performance.now()` and the page's runtime on virtual time. */
export function installVirtualTime(options: VirtualTimeOptions = {}): VirtualTime {
  const { now = Date.now(), refreshRate, handles, ...settings } = checkOptions(options, RULES);
  const startDate = timeOf(now);
  const browser = createVirtualBrowser(refreshRate);
  browser.lastHandle = Math.max(browser.lastHandle, lastHandle);
  const parts = assembleHost(browser, () => between.whenIdle());
  const { host } = parts;
  const { runtime, realHost, giveBack } = borrowRuntime(host, settings);
  const between = runBetweenAdvances(browser, {
    runtime,
    realHost,
    isAdvancing: parts.isRunning,
  });
  browser.onRequest = between.wake;

  const overrides = createOverrides();
  const wallNow = (): number => startDate + Math.floor(host.wallNow() + 1e-6);
  const cancelImmediates = overrideTimers(overrides, runtime, {
    dev: settings.dev,
    hasNodeHandles: handles === 'node',
    isClosed: () => browser.isClosed,
  });
  overrideClocks(overrides, host.now, wallNow);
  const visibility = overrideVisibility(overrides);
  const { next, runAll, noteCallback } = createStepping(browser, parts, runtime);
  overrideAbortTimeout(overrides, host, noteCallback);

  function requireInstalled(name: string): void {
    if (!browser.isClosed) return;
    throw new Error(
      `${name}: this virtual time has been restored. Call installVirtualTime() again.`,
    );
  }

  function step<Args extends unknown[]>(name: string, act: (...args: Args) => void): typeof act {
    return (...args) => {
      requireInstalled(name);
      act(...args);
    };
  }

  function run<Args extends unknown[]>(
    name: string,
    act: (...args: Args) => Promise<void>,
  ): typeof act {
    return async (...args) => {
      requireInstalled(name);
      await act(...args).finally(between.wake);
    };
  }

  function setSystemTime(date: Date | number | string): void {
    check('setSystemTime(date)', date, DATE);
    browser.timeAsleep += timeOf(date) - wallNow();
    browser.setPageState();
  }

  function restore(): void {
    if (browser.isClosed) return;
    lastHandle = browser.lastHandle;
    between.close();
    cancelImmediates();
    overrides.undoAll();
    giveBack();
    browser.isClosed = true;
    visibility.end();
  }

  return {
    ...host,
    advance: run('advance', host.advance),
    next: run('next', next),
    runAll: run('runAll', runAll),
    hide: step('hide', () => visibility.set(true, host.hide)),
    show: step('show', () => visibility.set(false, host.show)),
    block: step('block', host.block),
    sleepSystem: step('sleepSystem', host.sleepSystem),
    setSystemTime: step('setSystemTime', setSystemTime),
    restore,
  };
}
