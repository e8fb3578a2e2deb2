/* global describe, before, beforeEach, after */
import { selectedEngines } from '../../scripts/lib/find-browsers.js';
import { launch } from './launch.js';
import { withDeadline } from './wait.js';

const TEST_MS = 20_000;
const SLOW_MS = 3000;
const LAUNCH_MS = 120_000;
const RESET_MS = 15_000;

/** Engine name to the promise of its browser, shared by every file of the run. */
const running = new Map();

// Imports are evaluated outside any `describe`, so this is a root hook. Without Mocha there is none.
globalThis.after?.('close the browsers', async function () {
  this.timeout(LAUNCH_MS);
  await Promise.allSettled([...running.values()].map(async (browser) => (await browser).close()));
});

/** Declares the tests of `define` once per engine. Only `browser.name` is set before they run. */
export function inEachEngine(title, define) {
  for (const name of selectedEngines()) {
    describe(`${title} (${name})`, function () {
      const browser = { name };
      this.timeout(TEST_MS);
      this.slow(SLOW_MS);

      before('start the browser', async function () {
        this.timeout(LAUNCH_MS);
        if (!running.has(name)) running.set(name, launch(name));
        Object.assign(browser, await running.get(name));
      });

      async function reset(options) {
        this.timeout(LAUNCH_MS);
        try {
          await withDeadline(browser.reset(options), RESET_MS, 'a fresh page');
        } catch (error) {
          // A test that hangs its page must not take the tests after it along.
          console.warn(`Restarting ${name}: ${error.message}`);
          await browser.close();
          running.set(name, launch(name));
          Object.assign(browser, await running.get(name));
        }
      }

      beforeEach('open a fresh page', function () {
        return reset.call(this, { isLazy: true });
      });
      define.call(this, browser);
      // Otherwise the last page's timers would go on loading the machine during other engines' tests.
      after('leave the last page', function () {
        return browser.reset && reset.call(this);
      });
    });
  }
}
