import assert from 'node:assert/strict';
import { createEnginePage, lagTimestamps } from '../test-support/engine.js';
import { createPage } from '../test-support/page.js';

describe('observeFrames', () => {
  it('reports each frame, and follows a change of the refresh rate', async () => {
    const page = createPage();
    page.observeFrames((frame) => page.log.push(Object.values(frame).map(Math.round)));
    await page.advance(1000);
    assert.deepEqual([page.log.length, page.log.at(-1)], [60, [1000, 17, 60]]);
    page.browser.refreshRate = 120;
    await page.advance(100);
    assert.deepEqual(page.log.at(-1), [1100, 8, 120]);
  });

  for (const [maxFps, calls] of [
    [30, 300],
    [25, 250],
    [60, 600],
    [144, 600],
  ]) {
    it(`is called ${calls / 10} times a second with a maxFps of ${maxFps}`, async () => {
      const page = createPage();
      page.observeFrames(page.mark(), { maxFps });
      await page.advance(10_000);
      assert.equal(page.log.length, calls);
    });
  }

  it('does not take one dropped frame among the first for the refresh rate', async () => {
    const page = createPage();
    page.observeFrames(({ refreshRate }) => page.log.push(Math.round(refreshRate)));
    await page.advance(40);
    page.block(30);
    await page.advance(200);
    assert.deepEqual([...new Set(page.log)], [60]);
  });

  it('counts skipped frames into delta', async () => {
    const page = createPage();
    page.observeFrames(({ delta }) => page.log.push(Math.round(delta)), { maxFps: 20 });
    await page.advance(120);
    assert.deepEqual(page.log, [17, 50, 50]);
  });

  it('stops the loop while paused, and cannot be resumed after a stop', async () => {
    const page = createPage();
    const { pause, resume, stop } = page.observeFrames(page.mark());
    const frames = [];
    for (const change of [resume, pause, resume, stop, resume]) {
      change();
      await page.advance(100);
      frames.push(page.browser.counts.frame);
    }
    assert.deepEqual([frames, page.log.length], [[6, 6, 12, 12, 12], 12]);
  });

  it('leaves a pause and the background out of delta', async () => {
    const page = createPage();
    const { pause, resume } = page.observeFrames(({ delta }) => page.log.push(Math.round(delta)));
    const { enterBackground, leaveBackground } = page;
    for (const change of [resume, pause, resume, enterBackground, leaveBackground]) {
      change();
      await page.advance(50);
    }
    assert.deepEqual(page.log, Array(9).fill(17));
  });

  it('keeps delta right after the background where timestamps lag behind the clock', async () => {
    const page = createEnginePage({}, lagTimestamps(37));
    page.observeFrames(({ delta }) => page.log.push(Math.round(delta)));
    for (const change of [page.enterBackground, page.leaveBackground]) {
      change();
      await page.advance(100);
    }
    assert.deepEqual(page.log, Array(6).fill(17));
  });

  it('goes on after a throw, and can stop itself', async () => {
    const page = createPage();
    const errors = page.collectErrors();
    const observer = page.observeFrames(() =>
      errors.length < 2 ? assert.fail() : observer.stop(),
    );
    await page.advance(1000);
    assert.deepEqual([errors.length, page.browser.counts.frame], [2, 3]);
  });

  it('refuses a maxFps of 0', () => {
    assert.throws(() => createPage().observeFrames(() => {}, { maxFps: 0 }), /maxFps .* not 0/);
  });
});
