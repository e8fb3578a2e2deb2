import assert from 'node:assert/strict';
import { addIdlePeriods, createEnginePage, lagTimestamps } from '../test-support/engine.js';
import { animate } from '../test-support/page.js';

const logTimeLeft = (page) => (deadline) => page.mark(Math.round(deadline.timeRemaining()))();

function loopWhileIdle(page) {
  page.requestIdleCallback(function again(deadline) {
    logTimeLeft(page)(deadline);
    page.requestIdleCallback(again);
  });
}

describe('on an engine with idle callbacks, an idle callback', () => {
  function createIdlePage(periodLength, options = {}) {
    const page = createEnginePage(options);
    return { ...page, engine: addIdlePeriods(page.browser, periodLength) };
  }

  it('waits until the engine is idle, and gets the time that the engine gives', async () => {
    const page = createIdlePage(12);
    page.engine.isBusy = true;
    page.requestIdleCallback(logTimeLeft(page));
    await page.advance(200);
    page.engine.isBusy = false;
    await page.advance(100);
    assert.deepEqual([page.log, page.times], [[12], [200]]);
  });

  it('is forced by its timeout, once, and then asks the engine for nothing', async () => {
    const page = createIdlePage(12);
    page.engine.isBusy = true;
    page.requestIdleCallback(logTimeLeft(page), { timeout: 30 });
    await page.advance(200);
    assert.deepEqual([page.log, page.times, page.browser.agenda.size], [[0], [30], 0]);
  });

  it('gets 50 ms at most, and none past our own next deadline', async () => {
    const page = createIdlePage(80);
    page.setTimeout(() => {}, 100);
    loopWhileIdle(page);
    await page.advance(90);
    assert.deepEqual(page.log, [50, 20]);
  });

  it('shares a period with others while it lasts', async () => {
    const page = createIdlePage(10);
    for (let count = 0; count < 3; count++) {
      page.requestIdleCallback((deadline) => (logTimeLeft(page)(deadline), page.block(5)));
    }
    await page.advance(100);
    assert.deepEqual([page.log, page.engine.periods], [[10, 5, 10], 2]);
  });

  it('runs once a period when it asks again', async () => {
    const page = createIdlePage(20);
    loopWhileIdle(page);
    await page.advance(70);
    assert.deepEqual(page.times, [0, 20, 40, 60]);
  });

  it('sees the engine end its period early', async () => {
    const page = createIdlePage(20);
    page.requestIdleCallback((deadline) => {
      page.engine.endsAt = 0;
      logTimeLeft(page)(deadline);
    });
    await page.advance(10);
    assert.deepEqual(page.log, [0]);
  });

  it('does not depend on the engine in a hidden page', async () => {
    const page = createIdlePage(20, { background: 'throttle' });
    page.engine.isBusy = true;
    page.hide();
    page.requestIdleCallback(logTimeLeft(page));
    await page.advance(10);
    assert.deepEqual(page.log, [50]);
  });
});

describe('on an engine without idle callbacks, an idle callback', () => {
  it('gets half of each frame, for the sake of animations that we cannot see', async () => {
    const page = createEnginePage();
    loopWhileIdle(page);
    await page.advance(40);
    assert.deepEqual(
      [page.log, page.times],
      [
        [8, 8, 8],
        [0, 16.7, 33.3],
      ],
    );
    assert.equal(page.browser.counts.frames, 0);
  });

  for (const lag of [0, 8, 37]) {
    it(`gets all the time up to a frame that we know of, if timestamps lag ${lag} ms`, async () => {
      const page = createEnginePage({}, lagTimestamps(lag));
      animate(page);
      await page.advance(102);
      page.requestIdleCallback(logTimeLeft(page));
      await page.advance(10);
      assert.deepEqual(page.log, [15]);
    });
  }

  it('is not kept waiting by a due timer that waits to share a wake-up', async () => {
    const page = createEnginePage({ tolerance: 0.1 });
    page.setTimeout(page.mark('due'), 60_000);
    page.setTimeout(page.mark('partner'), 66_000);
    await page.advance(61_000);
    page.requestIdleCallback(page.mark('idle'));
    await page.advance(10);
    assert.deepEqual(page.log, ['due', 'idle']);
  });
});
