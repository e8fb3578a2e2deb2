import assert from 'node:assert/strict';
import { createPage } from '../test-support/page.js';

describe('trace', () => {
  it('reports a sleep that began before it', async () => {
    const page = createPage();
    page.setTimeout(() => {}, 1000);
    await page.advance(10);
    page.trace(({ type }) => page.log.push(type));
    await page.advance(10);
    assert.deepEqual(page.log, ['foreground', 'sleep']);
  });

  it('reports what the loop does, until it is stopped', async () => {
    const page = createPage({ sleepThreshold: 50 });
    const events = [];
    const { stop } = page.trace(({ type, time, timer }) => {
      const details = timer ? [timer.kind, timer.name, Math.round(timer.late)] : [];
      events.push([Math.round(time), type, ...details].join(' '));
    });
    page.setTimeout(function far() {
      page.setTimeout(function near() {}, 10);
    }, 100);
    await page.advance(200);
    page.hide();
    stop();
    page.show();
    assert.deepEqual(events, [
      '0 foreground',
      '0 sleep',
      '100 wake',
      '100 fire timeout far 0',
      '100 sleep',
      '117 frame',
      '117 fire timeout near 7',
      '200 background',
    ]);
  });
});
