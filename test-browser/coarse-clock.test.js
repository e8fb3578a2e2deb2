/* global describe, it, before, after */
import assert from 'node:assert/strict';
import { selectedEngines } from '../scripts/lib/find-browsers.js';
import { BUNDLE, pageWith, script } from './support/fixtures.js';
import { launch } from './support/index.js';

/** Runs in the page. Counts the links of a chain of zero-delay timeouts in half a second. */
async function countLinks() {
  const times = [performance.now()];
  while (times.at(-1) - times[0] < 500) {
    await new Promise((resolve) => setTimeout(resolve));
    times.push(performance.now());
  }
  return { links: times.length - 1, clockSteps: new Set(times).size - 1 };
}

// Only Firefox has such a setting. The conformance suite imitates its clock in every engine.
for (const name of selectedEngines().filter((engine) => engine === 'firefox')) {
  describe(`a browser that resists fingerprinting (${name})`, function () {
    this.timeout(120_000);
    this.slow(3000);
    let browser;
    before('start the browser', async () => {
      browser = await launch(name, { preferences: { 'privacy.resistFingerprinting': true } });
    });
    after('close the browser', () => browser?.close());

    it('runs a chain of zero-delay timeouts at about the native pace', async () => {
      await browser.openHtml(pageWith());
      const native = await browser.evaluate(countLinks);
      await browser.openHtml(pageWith(script(BUNDLE)));
      const ours = await browser.evaluate(countLinks);

      const summary = JSON.stringify({ native, ours });
      assert.ok(native.clockSteps <= 35, `the clock is not coarse: ${summary}`);
      assert.ok(ours.links >= native.links / 2, summary);
    });
  });
}
