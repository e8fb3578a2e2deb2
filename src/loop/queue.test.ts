import assert from 'node:assert/strict';
import { animate, createPage } from '../test-support/page.js';
import { createEnginePage, lagTimestamps } from '../test-support/engine.js';

describe('the queue', () => {
  it('sleeps through a far deadline: one wake-up a tick, no frame and no task', async () => {
    const page = createPage();
    page.setInterval(page.mark(), 1000);
    await page.advance(3000);
    assert.deepEqual(page.times, [1000, 2000, 3000]);
    assert.deepEqual(page.browser.counts, { frame: 0, timer: 3, task: 0, idle: 0 });
  });

  it('meets a near deadline with frames, and then stops', async () => {
    const page = createPage({ sleepThreshold: 50 });
    page.setTimeout(page.mark(), 40);
    await page.advance(1000);
    assert.deepEqual([page.times, page.browser.counts.frame], [[50], 3]);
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
    assert.deepEqual([page.times, page.browser.counts.frame], [[500], 30]);
  });

  it('does not wake once the last timer is cleared', async () => {
    const page = createPage({ tolerance: 0.5 });
    const handle = page.setTimeout(page.mark(), 500);
    await page.advance(10);
    assert.equal(page.browser.host.privateHandles.size, 1);
    page.clearTimeout(handle);
    await page.advance(1000);
    assert.deepEqual(page.browser.counts, { frame: 0, timer: 0, task: 0, idle: 0 });
  });

  it('runs a batch that is long, each once and in order', async () => {
    const page = createPage({ sleepThreshold: 50 });
    const order = Array.from({ length: 2500 }, (_, index) => index);
    for (const index of order) page.setTimeout(page.mark(index), 10);
    await page.advance(17);
    assert.deepEqual(page.log, order);
  });

  it('fires a native timer behind an earlier deadline that waits to share a wake-up', async () => {
    const page = createPage();
    page.schedule(page.mark('tolerant'), { delay: 100, tolerance: 1 });
    page.schedule(page.mark('partner'), { delay: 150, tolerance: 1 });
    page.setTimeout(page.mark('native'), 120);
    await page.advance(200);
    assert.deepEqual(
      [page.log, page.times],
      [
        ['tolerant', 'native', 'partner'],
        [120, 120, 150],
      ],
    );
  });

  it('keeps its sleep timer when the page clears every number', async () => {
    const page = createPage({ tolerance: 0.5 });
    const kept = page.setTimeout(page.mark('kept'), 100);
    await page.advance(0);
    for (let handle = kept + 1; handle < kept + 10; handle++) page.clearTimeout(handle);
    await page.advance(100);
    assert.deepEqual(page.log, ['kept']);
  });

  it('is woken by frames whose timestamps lag far behind the clock', async () => {
    const page = createEnginePage({ sleepThreshold: 50 }, lagTimestamps(500));
    page.setTimeout(page.mark(), 10);
    await page.advance(100);
    assert.deepEqual(page.times, [33.3]);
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
      assert.deepEqual(await lateness(page, 4), [75, 0, 0, 0]);
    });

    it('is not misled by one frame a second', async () => {
      const page = createPage({ sleepThreshold: 50 });
      page.browser.refreshRate = 1;
      animate(page);
      assert.deepEqual((await lateness(page, 150)).filter(Boolean), [75]);
    });

    it('returns to frames when they do', async () => {
      const page = createPage({ sleepThreshold: 50 });
      page.browser.refreshRate = 0;
      await lateness(page, 2);
      page.browser.refreshRate = 60;
      animate(page);
      await page.advance(205 - page.browser.time);
      page.setTimeout(page.mark(), 20);
      await page.advance(100);
      assert.deepEqual(page.times, [233.3]);
    });
  });
});

describe('a queue that wakes again and again', () => {
  it('never nests its tasks as deep as the clamp, with a message for every other wake-up', async () => {
    const page = createPage({ tolerance: 0.1 });
    const { host } = page.browser;
    const { postTask } = host;
    let messages = 0;
    host.postTask = (task) => (messages++, postTask(task));
    const depths = new Set();
    const noteDepth = () => depths.add(page.browser.nesting);
    page.setInterval(noteDepth, 50);
    page.setInterval(noteDepth, 50);
    await page.advance(1000);
    assert.deepEqual([[...depths], messages], [[2, 4], 10]);
  });
});
