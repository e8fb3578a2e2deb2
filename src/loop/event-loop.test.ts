import assert from 'node:assert/strict';
import { animate, createPage } from '../test-support/page.js';
import { createVirtualBrowser } from '../testing/virtual-browser.js';

describe('the event loop', () => {
  it('sleeps through a far deadline: one wake-up a tick, no frame and no task', async () => {
    const page = createPage();
    page.setInterval(page.mark(), 1000);
    await page.advance(3000);
    assert.deepEqual(page.times, [1000, 2000, 3000]);
    assert.deepEqual(page.browser.counts, { frames: 0, wakeUps: 3, tasks: 0 });
  });

  it('starts no frame for far timers that were set a moment apart', async () => {
    const page = createPage({ sleepThreshold: 50 });
    page.setTimeout(page.mark(), 300);
    page.block(2);
    page.setTimeout(page.mark(), 300);
    await page.advance(400);
    assert.deepEqual([page.times, page.browser.counts.frames], [[300, 302], 0]);
  });

  it('meets a near deadline with frames, and then stops', async () => {
    const page = createPage({ sleepThreshold: 50 });
    page.setTimeout(page.mark(), 40);
    await page.advance(1000);
    assert.deepEqual([page.times, page.browser.counts.frames], [[50], 3]);
    assert.equal(page.browser.agenda.size, 0);
  });

  it('never waits for a frame with a sleepThreshold of 0', async () => {
    const page = createPage({ sleepThreshold: 0 });
    animate(page);
    page.setTimeout(page.mark(), 40);
    await page.advance(100);
    assert.deepEqual(page.times, [40]);
  });

  it("follows React Native's rule with a sleepThreshold of 1000", async () => {
    const page = createPage({ sleepThreshold: 1000 });
    page.setTimeout(page.mark(), 490);
    await page.advance(1000);
    assert.deepEqual([page.times, page.browser.counts.frames], [[500], 30]);
  });

  it('never waits for a frame in a worker', async () => {
    const browser = createVirtualBrowser();
    delete browser.host.openFrameTurns;
    const page = createPage({ sleepThreshold: 50 }, browser);
    page.setTimeout(page.mark(), 10);
    await page.advance(100);
    assert.deepEqual([page.times, browser.counts.frames], [[10], 0]);
  });

  it('runs timers after their frame when the turn in it does not come', async () => {
    const browser = createVirtualBrowser();
    browser.host.openFrameTurns = () => ({ requestTurn() {}, close() {} });
    const page = createPage({ sleepThreshold: 50 }, browser);
    page.setTimeout(page.mark(), 10);
    await page.advance(100);
    assert.deepEqual(page.times, [16.7]);
  });

  it('does not wake once the last timer is cleared', async () => {
    const page = createPage();
    const handle = page.setTimeout(page.mark(), 500);
    await page.advance(10);
    page.clearTimeout(handle);
    await page.advance(1000);
    assert.deepEqual(page.browser.counts, { frames: 0, wakeUps: 0, tasks: 0 });
  });

  it('leaves the native wake-up where it is during a debounce', async () => {
    const browser = createVirtualBrowser();
    const { setTimer } = browser.host;
    const delays = [];
    browser.host.setTimer = (callback, delay) => (delays.push(delay), setTimer(callback, delay));
    const page = createPage({}, browser);
    let handle;
    for (let key = 0; key < 10; key++) {
      page.clearTimeout(handle);
      handle = page.setTimeout(page.mark(), 300);
      await page.advance(10);
    }
    await page.advance(400);
    assert.deepEqual([page.times, delays], [[390], [300, 90]]);
  });

  for (const [delay, sleepThreshold] of [
    [0, 'auto'],
    [10, 'auto'],
    [0, 50],
    [10, 50],
  ]) {
    it(`gives way during a long batch of ${delay} ms timers, and goes on in order, under a sleepThreshold of ${sleepThreshold}`, async () => {
      const page = createPage({ sleepThreshold });
      const order = Array.from({ length: 100 }, (_, index) => index);
      for (const index of order)
        page.setTimeout(() => (page.log.push(index), page.block(1)), delay);
      const frames = [];
      animate(page, () => page.log.length < 100 && frames.push(page.log.length));
      await page.advance(200);
      assert.deepEqual(page.log, order);
      assert.ok(frames.length >= 5, `frames after ${frames}`);
    });
  }

  it('runs a batch that is longer than one turn, each once and in order', async () => {
    const page = createPage({ sleepThreshold: 50 });
    const order = Array.from({ length: 2500 }, (_, index) => index);
    for (const index of order) page.setTimeout(page.mark(index), 10);
    await page.advance(17);
    assert.deepEqual(page.log, order);
  });

  describe('when frames stop on a visible page', () => {
    async function lateness(page, count) {
      const late = [];
      while (late.length < count) {
        const deadline = page.browser.time + 20;
        let fired = false;
        page.setTimeout(() => (fired = late.push(Math.round(page.browser.time - deadline))), 20);
        while (!fired) await page.advance(1);
      }
      return late;
    }

    it('is late once, by under 100 ms, and on time after that', async () => {
      const page = createPage({ sleepThreshold: 50 });
      page.browser.refreshRate = 0;
      assert.deepEqual(await lateness(page, 4), [55, 0, 0, 0]);
    });

    it('is not misled by one frame a second', async () => {
      const page = createPage({ sleepThreshold: 50 });
      page.browser.refreshRate = 1;
      animate(page);
      assert.deepEqual((await lateness(page, 150)).filter(Boolean), [55]);
    });

    it('returns to frames when they do', async () => {
      const page = createPage({ sleepThreshold: 50 });
      page.browser.refreshRate = 0;
      await lateness(page, 2);
      page.browser.refreshRate = 60;
      await page.advance(205 - page.browser.time);
      page.setTimeout(page.mark(), 20);
      await page.advance(100);
      assert.deepEqual(page.times, [233.3]);
    });
  });
});
