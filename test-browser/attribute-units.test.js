/* global it, consoleErrors, nativeSleep, runEachKind */
import assert from 'node:assert/strict';
import { BUNDLE, EACH_KIND, pageWith, script, SPY } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

/** Runs in the page. Whether frames are requested for a deadline that is `delay` ms away. */
async function requestsFrames(delay) {
  const handle = setTimeout(() => {}, delay);
  await nativeSleep(20);
  clearTimeout(handle);
  return self.spied.splice(0).includes('requestAnimationFrame');
}

/** Runs in the page. How long before a second timeout the first fires. */
async function timeBetween(delays) {
  const fired = (delay) => new Promise((resolve) => setTimeout(resolve, delay));
  const [first, second] = await Promise.all(
    delays.map((delay) => fired(delay).then(() => performance.now())),
  );
  return second - first;
}

inEachEngine('units in attributes', (browser) => {
  const openWith = (attributes) =>
    browser.openHtml(pageWith(script(SPY), script(BUNDLE, attributes)));
  const readErrors = () => browser.evaluate(() => consoleErrors);

  for (const [text, ms] of [
    ['1s', 1000],
    [' 500 MS ', 500],
  ]) {
    it(`make a sleep threshold of "${text}" ${ms} ms`, async () => {
      await openWith(`data-sleep-threshold="${text}"`);
      assert.deepEqual(await readErrors(), []);
      assert.equal(await browser.evaluate(requestsFrames, ms * 4), false);
      assert.equal(await browser.evaluate(requestsFrames, ms * 0.8), true);
    });
  }

  it('are not needed for a sleep threshold of "auto", which requests no frame', async () => {
    await openWith('data-sleep-threshold="Auto"');
    assert.deepEqual(await readErrors(), []);
    assert.equal(await browser.evaluate(requestsFrames, 30), false);
  });

  it('make a tolerance of "10%" a tenth of the delay', async () => {
    await openWith('data-tolerance="10%"');
    assert.deepEqual(await readErrors(), []);
    const within = await browser.evaluate(timeBetween, [2000, 2120]);
    const beyond = await browser.evaluate(timeBetween, [20, 400]);
    assert.ok(within < 60, `timers within the tolerance fired ${within} ms apart`);
    assert.ok(beyond > 50, `timers beyond the tolerance fired ${beyond} ms apart`);
  });

  for (const [name, text] of [
    ['data-sleep-threshold', '10%'],
    ['data-tolerance', '150%'],
    ['data-tolerance', '10ms'],
  ]) {
    it(`are refused in ${name}="${text}", by name, and the page still runs`, async () => {
      await openWith(`${name}="${text}"`);
      const errors = await readErrors();
      assert.equal(errors.length, 1);
      assert.ok(errors[0].includes(name) && errors[0].includes(text), errors[0]);
      assert.deepEqual(await browser.evaluate(() => runEachKind()), EACH_KIND);
    });
  }
});
