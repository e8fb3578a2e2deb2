import assert from 'node:assert/strict';
import { animate, createPage } from '../test-support/page.js';

/** Ticks in ten seconds, once the refresh rate is known. */
async function countTicks(delay, refreshRate, options = {}) {
  const page = createPage(options);
  page.browser.refreshRate = refreshRate;
  animate(page);
  await page.advance(501);
  page.setInterval(page.mark(), delay);
  await page.advance(10_000);
  return page.log.length;
}

describe('intervals', () => {
  it('keep their phase, whatever their callback takes', async () => {
    const page = createPage();
    page.setInterval(() => {
      page.mark()();
      page.block(30);
    }, 100);
    await page.advance(450);
    assert.deepEqual(page.times, [100, 200, 300, 400]);
  });

  it('tick once after a stall, and return to their phase', async () => {
    const page = createPage();
    page.setInterval(page.mark(), 100);
    await page.advance(110);
    page.block(420);
    await page.advance(200);
    assert.deepEqual(page.times, [100, 530, 600, 700]);
  });

  it('never tick early when they are shorter than a frame', async () => {
    const page = createPage({ sleepThreshold: 50 });
    await page.advance(1);
    page.setInterval(page.mark(), 10);
    await page.advance(11);
    page.setTimeout(() => {});
    await page.advance(25);
    assert.deepEqual(page.times, [16.7, 33.3]);
  });

  it('of 18 ms keep their own rate beside an animation', async () => {
    const page = createPage();
    animate(page);
    page.setInterval(page.mark(), 18);
    await page.advance(18_000);
    assert.equal(page.log.length, 1000);
  });

  it('go on after a throw, and stop when their callback clears them', async () => {
    const page = createPage();
    const errors = page.collectErrors();
    const handle = page.setInterval(() => {
      if (errors.length === 2) page.clearTimeout(handle);
      throw new Error('boom');
    }, 100);
    await page.advance(1000);
    assert.equal(errors.length, 3);
  });

  for (const [delay, refreshRate, expected] of [
    [0, 60, 600],
    [10, 60, 600],
    [16, 60, 600],
    [17, 60, 600],
    [20, 60, 500],
    [8, 120, 1200],
    [16, 120, 625],
    [16, 30, 300],
  ]) {
    it(`of ${delay} ms tick ${expected / 10} times a second at ${refreshRate} Hz, with a sleepThreshold of 50`, async () => {
      const ticks = await countTicks(delay, refreshRate, { sleepThreshold: 50 });
      assert.ok(Math.abs(ticks - expected) <= 1, `${ticks} ticks`);
    });
  }

  for (const refreshRate of [30, 60, 90, 144]) {
    it(`that are not near a frame's length keep their own rate at ${refreshRate} Hz`, async () => {
      for (const delay of [5, 14, 20, 50]) {
        const ticks = await countTicks(delay, refreshRate);
        assert.ok(Math.abs(ticks - 10_000 / delay) <= 1, `${ticks} ticks of ${delay} ms`);
      }
    });
  }

  for (const delay of [16, 17]) {
    it(`of ${delay} ms lock to every frame, which they request themselves`, async () => {
      const page = createPage();
      page.setInterval(page.mark(), delay);
      await page.advance(101);
      page.times.length = 0;
      await page.advance(2000);
      const frames = Array.from({ length: 120 }, (_, index) => 7 + index);
      assert.deepEqual(
        page.times,
        frames.map((frame) => Math.round((frame * 1000) / 6) / 10),
      );
    });
  }

  for (const refreshRate of [30, 120]) {
    it(`of 16 ms let go of frames once these turn out to come at ${refreshRate} Hz`, async () => {
      const page = createPage();
      page.browser.refreshRate = refreshRate;
      page.setInterval(page.mark(), 16);
      await page.advance(500);
      page.log.length = page.browser.counts.frame = 0;
      await page.advance(1600);
      assert.deepEqual([page.log.length, page.browser.counts.frame], [100, 0]);
    });
  }

  it('of 16 ms go on at their own rate when frames have stopped', async () => {
    const page = createPage();
    page.browser.refreshRate = 0;
    page.setInterval(page.mark(), 16);
    await page.advance(200);
    page.log.length = 0;
    await page.advance(1600);
    assert.equal(page.log.length, 100);
  });

  it('tick faster than frames with a sleepThreshold of 0, down to the 4 ms clamp', async () => {
    assert.equal(await countTicks(5, 60, { sleepThreshold: 0 }), 2000);
    assert.equal(await countTicks(1, 60, { sleepThreshold: 0 }), 2504);
  });

  for (const sleepThreshold of ['auto', 50]) {
    it(`do not speed up on a page that drops every other frame now and then, under a sleepThreshold of ${sleepThreshold}`, async () => {
      const page = createPage({ sleepThreshold });
      animate(page);
      page.setInterval(page.mark(), 33);
      for (let round = 0; round < 40; round++) {
        page.browser.refreshRate = round % 2 ? 60 : 30;
        await page.advance(200);
      }
      assert.ok(page.log.length <= (8000 / 33) * 1.1, `${page.log.length} ticks`);
    });

    it(`are not slowed by the slow frames of an animation that has ended, under a sleepThreshold of ${sleepThreshold}`, async () => {
      const page = createPage({ sleepThreshold });
      page.browser.refreshRate = 15;
      const { stop } = page.observeFrames(() => {});
      await page.advance(1000);
      stop();
      page.setInterval(page.mark(), 55);
      await page.advance(5500);
      assert.equal(page.log.length, 100);
    });
  }

  it('stay at one tick a frame beside a chain of short timeouts', async () => {
    const page = createPage({ sleepThreshold: 50 });
    page.setTimeout(function again() {
      page.setTimeout(again);
    });
    page.setInterval(page.mark(), 5);
    await page.advance(1005);
    assert.equal(page.log.length, 60);
  });
});
