import assert from 'node:assert/strict';
import { createEnginePage } from '../test-support/engine.js';
import { animate, createPage } from '../test-support/page.js';

async function firingTimes(page, delays) {
  for (const delay of delays) page.setTimeout(page.mark(), delay);
  await page.advance(5000);
  return page.times;
}

describe('a timer that is alone', () => {
  for (const delay of [5, 10, 16, 40, 1000]) {
    it(`fires after its ${delay} ms, with one wake-up and no frame, whatever its tolerance`, async () => {
      const page = createEnginePage({ tolerance: 1 });
      assert.deepEqual(await firingTimes(page, [delay]), [delay]);
      assert.deepEqual(page.browser.counts, { frame: 0, timer: 1, task: 0, idle: 0 });
    });
  }

  it('adds nothing to a chain of awaited sleeps', async () => {
    const page = createEnginePage();
    (async () => {
      for (let count = 0; count < 100; count++) await page.sleep(10);
      page.mark()();
    })();
    await page.advance(2000);
    assert.deepEqual([page.times, page.browser.counts.frame], [[1000], 0]);
  });
});

describe('tolerance', () => {
  for (const [behaviour, options, delays, expected] of [
    ['reaches a tenth of the delay by default', {}, [100, 110], [110, 110]],
    ['reaches no further than a tenth by default', {}, [100, 111], [100, 111]],
    ['reaches a frame by default', {}, [1000, 1016], [1016, 1016]],
    ['reaches no further than a frame by default', {}, [1000, 1017], [1000, 1017]],
    ['is not passed on from timer to timer', {}, [100, 108, 116], [108, 108, 116]],
    ['is not capped when the page sets it', { tolerance: 0.1 }, [1000, 1100], [1100, 1100]],
    ['can be turned off', { tolerance: 0 }, [100, 101], [100, 101]],
    ['is none by default with a numeric threshold', { sleepThreshold: 0 }, [100, 105], [100, 105]],
    [
      'can be set beside a numeric threshold',
      { sleepThreshold: 0, tolerance: 0.1 },
      [100, 105],
      [105, 105],
    ],
    ['never delays a short timeout', { tolerance: 1 }, [4, 6], [4, 6]],
  ]) {
    it(behaviour, async () => {
      assert.deepEqual(await firingTimes(createEnginePage(options), delays), expected);
    });
  }

  it('is none by default on a virtual host', async () => {
    assert.deepEqual(await firingTimes(createPage(), [100, 105]), [100, 105]);
  });

  it('gives timers one wake-up, in the order of their deadlines', async () => {
    const page = createEnginePage();
    for (const delay of [108, 100, 104, 102, 106]) page.setTimeout(page.mark(delay), delay);
    await page.advance(200);
    assert.deepEqual([page.log, page.browser.counts.timer], [[100, 102, 104, 106, 108], 1]);
  });

  it("of one timer overrides the page's, up or down", async () => {
    const page = createEnginePage({ tolerance: 0.1 });
    page.schedule(page.mark(), { delay: 100, tolerance: 0.5 });
    page.schedule(page.mark(), { delay: 1000, tolerance: 0 });
    assert.deepEqual(await firingTimes(page, [150, 1001]), [150, 150, 1000, 1001]);
  });

  it('ends with that of the strictest timer, under any policy', async () => {
    const page = createEnginePage({ tolerance: 1 });
    page.schedule(page.mark(), { delay: 120, tolerance: 0, background: 'run' });
    assert.deepEqual(await firingTimes(page, [100, 150]), [120, 120, 150]);
  });

  for (const [clearedAt, expected] of [
    [50, 100],
    [103, 103],
  ]) {
    it(`is not used up for a partner that is cleared at ${clearedAt} ms`, async () => {
      const page = createEnginePage();
      page.setTimeout(page.mark(), 100);
      const partner = page.setTimeout(page.mark(), 108);
      await page.advance(clearedAt);
      page.clearTimeout(partner);
      await page.advance(100);
      assert.deepEqual(page.times, [expected]);
    });
  }

  it('is not used for a partner that is held', async () => {
    const page = createEnginePage({ background: 'pause', tolerance: 1 });
    page.schedule(page.mark(), { delay: 100, background: 'throttle' });
    page.enterBackground();
    assert.deepEqual(await firingTimes(page, [150]), [100]);
  });

  it('costs an interval neither its phase nor a tick', async () => {
    const page = createEnginePage({ tolerance: 1 });
    page.setInterval(page.mark(), 100);
    for (const delay of [130, 300]) page.setTimeout(() => {}, delay);
    await page.advance(450);
    assert.deepEqual(page.times, [130, 200, 300, 400]);
  });

  it('holds for each timer of a great crowd', async () => {
    const page = createEnginePage({ tolerance: 0.5 });
    const delays = Array.from({ length: 600 }, (_, index) => 1000 + index);
    page.schedule(page.mark(), { delay: 1400, tolerance: 0 });
    const times = await firingTimes(page, delays);
    assert.equal(times[400], 1400);
    times.splice(400, 1);
    assert.deepEqual(
      delays.filter((delay, at) => !(times[at] >= delay && times[at] <= delay * 1.5)),
      [],
    );
  });
});

describe('a timer beside an animation', () => {
  async function createAnimatedPage(options = {}) {
    const page = createEnginePage(options);
    animate(page);
    await page.advance(101);
    return page;
  }

  it('joins a frame that its tolerance reaches, with its frame request before that paint', async () => {
    const page = await createAnimatedPage();
    page.setTimeout(() => {
      page.mark()();
      page.requestAnimationFrame(page.mark());
    }, 110);
    await page.advance(200);
    assert.deepEqual([page.times, page.browser.counts.timer], [[216.7, 216.7], 0]);
  });

  it('fires at its deadline when its tolerance falls short of the frame', async () => {
    assert.deepEqual(await firingTimes(await createAnimatedPage(), [102]), [203]);
  });

  it('joins no frame until an earlier one has shown what its task did', async () => {
    assert.deepEqual(await firingTimes(await createAnimatedPage({ tolerance: 1 }), [10]), [111]);
  });

  it('may join the next frame when it was set in a frame', async () => {
    const page = await createAnimatedPage({ tolerance: 1 });
    page.requestAnimationFrame(() => page.setTimeout(page.mark(), 10));
    await page.advance(50);
    assert.deepEqual(page.times, [133.3]);
  });

  it('stays out of a frame that older timers join, if its own task is not yet shown', async () => {
    const page = await createAnimatedPage({ tolerance: 1 });
    page.setTimeout(page.mark('old'), 20);
    await page.advance(17);
    page.setTimeout(page.mark('new'), 10);
    page.requestAnimationFrame(page.mark('frame'));
    await page.advance(50);
    assert.deepEqual(page.log, ['old', 'frame', 'new']);
  });

  it('waits no longer than its tolerance for a frame that does not come', async () => {
    const page = await createAnimatedPage();
    page.setTimeout(page.mark(), 110);
    await page.advance(100);
    page.browser.refreshRate = 0;
    await page.advance(200);
    assert.deepEqual(page.times, [222]);
  });

  it('stops waiting for a frame when the animation ends', async () => {
    const page = createEnginePage();
    const { stop } = page.observeFrames(() => {});
    page.setTimeout(page.mark(), 210);
    await page.advance(205);
    stop();
    await page.advance(100);
    assert.deepEqual(page.times, [210]);
  });
});
