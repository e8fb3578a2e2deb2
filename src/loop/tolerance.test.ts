import assert from 'node:assert/strict';
import { createEnginePage } from '../test-support/engine.js';
import { animate, createPage } from '../test-support/page.js';

async function firingTimes(page, delays) {
  for (const delay of delays) page.setTimeout(page.mark(), delay);
  await page.advance(5000);
  return page.times;
}

describe('a timer that is alone', () => {
  for (const delay of [5, 16, 1000]) {
    it(`fires after its ${delay} ms, with one wake-up and no frame, whatever its tolerance`, async () => {
      const page = createPage({ tolerance: 1 });
      assert.deepEqual(await firingTimes(page, [delay]), [delay]);
      assert.deepEqual([page.browser.counts.timer, page.browser.counts.frame], [1, 0]);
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

describe('with no tolerance given', () => {
  /** The first ticks of intervals, on a page that has `crowd` other timers. */
  async function firstTicks(page, crowd, delays) {
    for (let count = 0; count < crowd; count++) page.setTimeout(() => {}, 60_000);
    for (const delay of delays) {
      const handle = page.setInterval(() => (page.mark()(), page.clearInterval(handle)), delay);
    }
    await page.advance(2000);
    return page.times;
  }

  it('timeouts on a still page fire at their deadlines, though there are many', async () => {
    const delays = Array.from({ length: 100 }, (_, index) => 1000 + index);
    assert.deepEqual(await firingTimes(createEnginePage(), delays), delays);
  });

  it('timeouts share wake-ups once there are thousands, and keep their order', async () => {
    const page = createEnginePage();
    for (let count = 0; count < 2000; count++) page.setTimeout(() => {}, 60_000);
    for (const delay of [110, 100]) page.setTimeout(page.mark(delay), delay);
    await page.advance(200);
    assert.deepEqual(
      [page.log, page.times],
      [
        [100, 110],
        [111, 111],
      ],
    );
  });

  // The queue wakes 1 ms late, for the sake of a browser's rounded clock.
  for (const [behaviour, crowd, delays, expected] of [
    ['a few intervals fire at their deadlines', 20, [100, 110], [100, 110]],
    ['a crowd of intervals shares within a tenth of the delay', 40, [100, 110], [111, 111]],
    ['a crowd shares no further than a tenth', 40, [100, 112], [101, 113]],
    ['a crowd shares within a frame', 40, [1000, 1016], [1017, 1017]],
    ['a crowd shares no further than a frame', 40, [1000, 1018], [1001, 1019]],
  ]) {
    it(behaviour, async () => {
      assert.deepEqual(await firstTicks(createEnginePage(), crowd, delays), expected);
    });
  }

  it('a crowd shares nothing on a virtual host, or under a sleepThreshold of 0', async () => {
    for (const page of [createPage(), createEnginePage({ sleepThreshold: 0 })]) {
      assert.deepEqual(await firstTicks(page, 40, [100, 105]), [100, 105]);
    }
  });
});

describe('tolerance', () => {
  for (const [behaviour, options, delays, expected] of [
    ['is not passed on from timer to timer', { tolerance: 0.1 }, [100, 108, 116], [108, 108, 116]],
    ['is not capped when the page sets it', { tolerance: 0.1 }, [1000, 1100], [1100, 1100]],
    ['can be turned off', { tolerance: 0 }, [100, 101], [100, 101]],
    [
      'can be set beside a numeric threshold',
      { sleepThreshold: 0, tolerance: 0.1 },
      [100, 105],
      [105, 105],
    ],
    ['never delays a short timeout', { tolerance: 1 }, [4, 6], [4, 6]],
  ]) {
    it(behaviour, async () => {
      assert.deepEqual(await firingTimes(createPage(options), delays), expected);
    });
  }

  it('gives timers one wake-up, in the order of their deadlines', async () => {
    const page = createPage({ tolerance: 0.1 });
    for (const delay of [108, 100, 104, 102, 106]) page.setTimeout(page.mark(delay), delay);
    await page.advance(200);
    assert.deepEqual([page.log, page.browser.counts.timer], [[100, 102, 104, 106, 108], 1]);
  });

  it('is not used up by the nesting clamp, however long intervals go on', async () => {
    const page = createPage({ tolerance: 0.1 });
    for (const name of 'ab') page.setInterval(page.mark(name), 100);
    await page.advance(2000);
    assert.deepEqual([page.times.slice(-2), page.browser.counts.timer], [[2000, 2000], 20]);
  });

  it("of one timer overrides the page's, up or down", async () => {
    const page = createPage({ tolerance: 0.1 });
    page.schedule(page.mark(), { delay: 100, tolerance: 0.5 });
    page.schedule(page.mark(), { delay: 1000, tolerance: 0 });
    assert.deepEqual(await firingTimes(page, [150, 1001]), [150, 150, 1000, 1001]);
  });

  it('ends with that of the strictest timer, under any policy', async () => {
    const page = createPage({ tolerance: 1 });
    page.schedule(page.mark(), { delay: 120, tolerance: 0, background: 'run' });
    assert.deepEqual(await firingTimes(page, [100, 150]), [120, 120, 150]);
  });

  for (const [clearedAt, expected] of [
    [50, 100],
    [103, 103],
  ]) {
    it(`is not used up for a partner that is cleared at ${clearedAt} ms`, async () => {
      const page = createPage({ tolerance: 0.1 });
      page.setTimeout(page.mark(), 100);
      const partner = page.setTimeout(page.mark(), 108);
      await page.advance(clearedAt);
      page.clearTimeout(partner);
      await page.advance(100);
      assert.deepEqual(page.times, [expected]);
    });
  }

  it('is not used for a partner that is held', async () => {
    const page = createPage({ background: 'pause', tolerance: 1 });
    page.schedule(page.mark(), { delay: 100, background: 'throttle' });
    page.enterBackground();
    assert.deepEqual(await firingTimes(page, [150]), [100]);
  });

  it('costs an interval neither its phase nor a tick', async () => {
    const page = createPage({ tolerance: 1 });
    page.setInterval(page.mark(), 100);
    for (const delay of [130, 300]) page.setTimeout(() => {}, delay);
    await page.advance(450);
    assert.deepEqual(page.times, [130, 200, 300, 400]);
  });

  it('holds for each timer of a great crowd', async () => {
    const page = createPage({ tolerance: 0.5 });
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

  it('is carried by a frame, with no wake-up of its own, if its tolerance covers one', async () => {
    const page = await createAnimatedPage();
    assert.deepEqual([await firingTimes(page, [210]), page.browser.counts.timer], [[316.7], 0]);
  });

  it('fires at its deadline when its tolerance falls short of a frame', async () => {
    assert.deepEqual(await firingTimes(await createAnimatedPage(), [102]), [203]);
  });

  it('waits no longer than its tolerance for a frame that does not come', async () => {
    const page = await createAnimatedPage();
    page.setTimeout(page.mark(), 210);
    await page.advance(200);
    page.browser.refreshRate = 0;
    await page.advance(200);
    assert.deepEqual(page.times, [329]);
  });

  it('does not wait for a frame once the animation has ended', async () => {
    const page = await createAnimatedPage();
    page.setTimeout(page.mark(), 500);
    page.browser.refreshRate = 0;
    await page.advance(1000);
    assert.deepEqual(page.times, [602]);
  });
});

describe('on a clock that is rounded to a millisecond', () => {
  it('timeouts with one deadline keep their order between the queue and native timers', async () => {
    const page = createEnginePage({}, (host) => {
      const { now } = host;
      host.now = () => Math.floor(now());
    });
    const order = [];
    for (const [index, tolerance] of [1, 0, 0, 1].entries()) {
      page.schedule(() => order.push(index), { delay: 30, tolerance });
      await page.advance(0.25);
    }
    await page.advance(100);
    assert.deepEqual(order, [0, 1, 2, 3]);
  });
});
