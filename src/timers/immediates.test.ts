import assert from 'node:assert/strict';
import { animate, createPage } from '../test-support/page.js';

describe('immediates', () => {
  it('run first in, first out, with their arguments', async () => {
    const page = createPage();
    const push = (name) => page.log.push(name);
    page.setImmediate(() => page.setImmediate(push, 'nested'));
    page.setImmediate(push, 'a');
    page.setImmediate(push, 'b');
    await page.advance(0);
    assert.deepEqual(page.log, ['a', 'b', 'nested']);
  });

  it('are never clamped', async () => {
    const page = createPage();
    let left = 3000;
    page.setImmediate(function again() {
      if (--left) page.setImmediate(again);
    });
    await page.advance(0);
    assert.equal(left, 0);
  });

  it('let frames through an endless chain, and leave timers to those frames', async () => {
    const page = createPage({ sleepThreshold: 50 });
    page.setImmediate(function again() {
      page.block(1);
      page.setImmediate(again);
    });
    animate(page, page.mark('frame'));
    page.setTimeout(page.mark('timer'), 25);
    await page.advance(60);
    assert.deepEqual(page.log, ['frame', 'frame', 'timer', 'frame']);
  });
});
