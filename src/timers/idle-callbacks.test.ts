import assert from 'node:assert/strict';
import { animate, createPage } from '../test-support/page.js';

function logDeadline(page) {
  return (deadline) => {
    page.mark([deadline.didTimeout, Math.round(deadline.timeRemaining())])();
  };
}

function chain(page, count, busyFor) {
  page.setTimeout(function again() {
    page.block(busyFor);
    if (--count) page.setTimeout(again);
    else page.log.push('chain ended');
  });
}

describe('idle callbacks', () => {
  it('get 50 ms on a quiet page, and need no frame', async () => {
    const page = createPage();
    page.requestIdleCallback(logDeadline(page), { timeout: 20 });
    await page.advance(1000);
    assert.deepEqual([page.log, page.times], [[[false, 50]], [0]]);
    assert.deepEqual(page.browser.counts, { frame: 0, timer: 0, task: 0, idle: 1 });
  });

  it('end at the next deadline', async () => {
    const page = createPage({ sleepThreshold: 0 });
    page.setTimeout(() => {}, 20);
    page.requestIdleCallback(logDeadline(page));
    await page.advance(100);
    assert.deepEqual(page.log, [[false, 20]]);
  });

  it('lose time to a timer that they set themselves', async () => {
    const page = createPage();
    page.requestIdleCallback((deadline) => {
      page.setTimeout(() => {}, 10);
      logDeadline(page)(deadline);
    });
    await page.advance(100);
    assert.deepEqual(page.log, [[false, 10]]);
  });

  it('run after a frame and end at the next, by the measured rate', async () => {
    const page = createPage();
    page.browser.refreshRate = 125;
    animate(page, () => page.block(2));
    await page.advance(202);
    page.requestIdleCallback(logDeadline(page));
    await page.advance(20);
    assert.deepEqual([page.log, page.times], [[[false, 6]], [202]]);
  });

  it('are not starved by a light polling chain', async () => {
    const page = createPage();
    page.requestIdleCallback(page.mark('idle'));
    chain(page, 20, 0);
    await page.advance(500);
    assert.deepEqual(page.log, ['idle', 'chain ended']);
  });

  it('wait for the next period when they ask again', async () => {
    const page = createPage();
    page.requestIdleCallback(function again() {
      page.mark('again')();
      page.requestIdleCallback(again);
    });
    page.requestIdleCallback(page.mark('other'));
    await page.advance(110);
    assert.deepEqual(page.log, ['again', 'other', 'again', 'again']);
    assert.deepEqual(page.times, [0, 0, 50, 100]);
  });

  it('keep a spent deadline at zero', async () => {
    const page = createPage();
    page.requestIdleCallback((first) => {
      page.requestIdleCallback(() => logDeadline(page)(first));
    });
    await page.advance(100);
    assert.deepEqual(page.log, [[false, 0]]);
  });

  it('run between the ticks of an interval that is locked to frames', async () => {
    const page = createPage();
    page.setInterval(() => {}, 16);
    await page.advance(100);
    page.requestIdleCallback(logDeadline(page));
    await page.advance(20);
    assert.deepEqual(page.log, [[false, 17]]);
  });

  it('run when a requested frame never comes', async () => {
    const page = createPage();
    page.browser.refreshRate = 0;
    animate(page);
    page.requestIdleCallback(logDeadline(page));
    await page.advance(100);
    assert.deepEqual(page.log, [[false, 50]]);
  });

  it('are cancelled together with their timeout', async () => {
    const page = createPage();
    page.cancelIdleCallback(page.requestIdleCallback(page.mark(), { timeout: 10 }));
    await page.advance(100);
    assert.deepEqual(page.log, []);
  });

  it('refuse options that are no object', () => {
    assert.throws(() => createPage().requestIdleCallback(() => {}, 100), /TypeError.*options/);
  });
});
