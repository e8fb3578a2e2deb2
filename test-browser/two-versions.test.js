/* global it, log, note, errors, copies, runEachKind, nativeSleep */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { BUNDLE, EACH_KIND, logWith, pageWith, PAUSE, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

const read = (path) => readFileSync(new URL(`..${path}`, import.meta.url), 'utf8');
const OTHER_VERSION = read(BUNDLE).replaceAll(JSON.parse(read('/package.json')).version, '999.0.0');
const KEEP = '<script>(self.copies ??= []).push(FrameTimers)</script>';

/** Runs in the page. Sets two timers of each kind with one copy, and cancels one with the globals. */
async function setAndCancel(index) {
  const setter = copies[index].getRuntime();
  log.length = 0;
  const kept = Object.entries({
    setTimeout: clearTimeout,
    setInterval: clearInterval,
    setImmediate: clearImmediate,
    requestAnimationFrame: cancelAnimationFrame,
    requestIdleCallback: cancelIdleCallback,
  }).map(([name, cancel]) => {
    const delay = /Timeout|Interval/.test(name) ? [20] : [];
    cancel(setter[name](note(`cancelled ${name}`), ...delay));
    return new Promise((resolve) => {
      const handle = setter[name](() => resolve((cancel(handle), log.push(name))), ...delay);
    });
  });
  await Promise.all(kept);
  await nativeSleep(100);
  return [...log, ...errors].sort();
}

inEachEngine('two versions on one page', (browser) => {
  function open(first = '', second = '') {
    const other = browser.serve(OTHER_VERSION, { type: 'text/javascript' });
    return browser.openHtml(pageWith(script(BUNDLE, first), KEEP, script(other, second), KEEP));
  }

  it('have a runtime each, and the later one has the globals', async () => {
    await open();
    const owns = () => copies.map((api) => api.getRuntime().setTimeout === setTimeout);
    assert.deepEqual(await browser.evaluate(owns), [false, true]);
  });

  for (const [index, which] of ['earlier', 'later'].entries()) {
    it(`run each callback of the ${which} one once, unless the globals cancel it`, async () => {
      await open();
      assert.deepEqual(await browser.evaluate(setAndCancel, index), [
        ...['requestAnimationFrame', 'requestIdleCallback'],
        ...['setImmediate', 'setInterval', 'setTimeout'],
      ]);
    });

    it(`leave working timers when the ${which} one is uninstalled, and then the other`, async () => {
      await open();
      await browser.evaluate(() => runEachKind());
      await browser.evaluate((index) => copies[index].uninstall(), index);
      assert.deepEqual(await browser.evaluate(() => runEachKind()), EACH_KIND);
      await browser.evaluate((index) => copies[1 - index].uninstall(), index);
      await browser.evaluate(() => void setTimeout(note('timeout'), 20));
      assert.deepEqual(await logWith(browser, 'timeout'), ['timeout']);
    });
  }

  async function hideAndSet() {
    await browser.hide();
    await browser.evaluate(() => {
      document.onvisibilitychange = () => (log.push('return'), setTimeout(note('end'), 100));
      setTimeout(note('second'), 60);
      setTimeout(note('first'), 30);
      clearTimeout(setTimeout(note('cleared'), 30));
    });
  }

  it('go on with timers while hidden, once each and in order', async () => {
    await open();
    await hideAndSet();
    await logWith(browser, 'second');
    await browser.show();
    assert.deepEqual(await logWith(browser, 'end'), ['first', 'second', 'return', 'end']);
  });

  it('hold timers while hidden if both pause, and fire them once each on return', async () => {
    await open(PAUSE, PAUSE);
    await hideAndSet();
    await browser.evaluate(() => nativeSleep(100));
    await browser.show();
    assert.deepEqual(await logWith(browser, 'end'), ['return', 'first', 'second', 'end']);
  });
});
