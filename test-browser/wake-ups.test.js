/* global it, spied, runEachKind, nativeSleep */
import assert from 'node:assert/strict';
import { BUNDLE, pageWith, PAUSE, script, SPY } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

const count = (entries, name) => entries.filter((entry) => entry === name).length;

inEachEngine('use of the platform', (browser) => {
  const openSpied = (attributes) =>
    browser.openHtml(pageWith(script(SPY), script(BUNDLE, attributes)));

  const spyOnTimeout = (delay) =>
    browser.evaluate(async (ms) => {
      await new Promise((resolve) => setTimeout(resolve, ms));
      return spied;
    }, delay);

  /** Gives requests that are already out time to come back, then logs what follows. */
  const spyAfterSettling = (duration = 300) =>
    browser.evaluate(async (ms) => {
      await nativeSleep(200);
      spied.length = 0;
      await nativeSleep(ms);
      return spied;
    }, duration);

  it('is nil until a global is first read', async () => {
    await openSpied();
    await browser.evaluate(() => nativeSleep(100));
    assert.deepEqual(await browser.evaluate(() => spied), []);
    const isLazy = () => 'get' in Object.getOwnPropertyDescriptor(self, 'setTimeout');
    assert.equal(await browser.evaluate(isLazy), true);

    assert.ok((await spyOnTimeout(0)).includes('addEventListener'));
    assert.equal(await browser.evaluate(isLazy), false);
  });

  it('is one wake-up for one timeout, and no frame, while the other deadlines are far', async () => {
    await openSpied();
    const entries = await browser.evaluate(async () => {
      for (let index = 0; index < 100; index++) setTimeout(() => {}, 60_000 + index);
      await new Promise((resolve) => setTimeout(resolve, 400));
      return spied;
    });
    assert.equal(count(entries, 'requestAnimationFrame'), 0);
    assert.equal(count(entries, 'woken by setTimeout'), 1);
  });

  it('is no event that the page can see for timers that share a wake-up, each with its microtasks', async () => {
    await openSpied('data-tolerance="1"');
    const log = await browser.evaluate(async () => {
      const log = [];
      addEventListener('message', () => log.push('message'), true);
      addEventListener('error', (event) => log.push(event.error));
      for (let index = 0; index < 20; index++) {
        setTimeout(() => {
          log.push(index);
          queueMicrotask(() => log.push(`after ${index}`));
          if (index === 10) throw 'thrown';
        }, 100 + index);
      }
      await new Promise((resolve) => setTimeout(resolve, 200));
      return log;
    });
    const expected = Array.from({ length: 20 }, (_, index) => [index, `after ${index}`]).flat();
    assert.deepEqual(
      log.filter((entry) => entry !== 'thrown'),
      expected,
    );
    assert.equal(count(log, 'thrown'), 1);
  });

  it('is no frame for a near deadline if data-sleep-threshold is 0', async () => {
    await openSpied('data-sleep-threshold="0"');
    assert.equal(count(await spyOnTimeout(30), 'requestAnimationFrame'), 0);
  });

  it('is nil once everything has fired', async () => {
    await openSpied();
    await browser.evaluate(() => runEachKind());
    assert.deepEqual(await spyAfterSettling(), []);
  });

  it('is nil once everything is cancelled', async () => {
    await openSpied();
    await browser.evaluate(async () => {
      const interval = setInterval(() => {}, 16);
      let frame = requestAnimationFrame(function animate() {
        frame = requestAnimationFrame(animate);
      });
      let idle = requestIdleCallback(function work() {
        idle = requestIdleCallback(work);
      });
      await nativeSleep(100);
      clearInterval(interval);
      cancelAnimationFrame(frame);
      cancelIdleCallback(idle);
    });
    assert.deepEqual(await spyAfterSettling(), []);
  });

  it('is nil while the timers of a hidden page are held', async () => {
    await openSpied(PAUSE);
    await browser.evaluate(() => void setInterval(() => {}, 16));
    await browser.hide();
    // Longer than the second that a throttled wake-up may take.
    assert.deepEqual(await spyAfterSettling(1100), []);
  });
});
