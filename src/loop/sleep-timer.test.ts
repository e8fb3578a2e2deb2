import assert from 'node:assert/strict';
import { createEnginePage } from '../test-support/engine.js';

const grid = (count, period) => Array.from({ length: count }, (_, index) => (index + 1) * period);

describe('the sleep timer', () => {
  it('serves a lone interval with one wake-up a tick, and ends with the last', async () => {
    const page = createEnginePage();
    const handle = page.setInterval(page.mark(), 50);
    await page.advance(1000);
    assert.deepEqual([page.times, page.browser.counts.wakeUps], [grid(20, 50), 20]);
    page.clearInterval(handle);
    await page.advance(0);
    assert.equal(page.browser.agenda.size, 0);
  });

  it('changes pace when an interval hands over to another', async () => {
    const page = createEnginePage();
    const handle = page.setInterval(() => {
      if (page.browser.time < 150) return;
      page.clearInterval(handle);
      page.setInterval(page.mark(), 20);
    }, 50);
    await page.advance(220);
    assert.deepEqual(page.times, [170, 190, 210]);
  });

  it('wakes for a timer between two ticks', async () => {
    const page = createEnginePage();
    page.setInterval(page.mark(), 50);
    await page.advance(210);
    page.setTimeout(page.mark(), 15);
    await page.advance(190);
    assert.deepEqual(page.times, [50, 100, 150, 200, 225, 250, 300, 350, 400]);
  });

  it('serves timers that share a wake-up with itself and one task', async () => {
    const page = createEnginePage();
    for (let index = 0; index < 5; index++) page.setInterval(page.mark(index), 500 + index);
    await page.advance(750);
    Object.assign(page.browser.counts, { wakeUps: 0, tasks: 0 });
    await page.advance(500);
    assert.deepEqual(page.log.slice(5), [0, 1, 2, 3, 4]);
    assert.deepEqual(page.browser.counts, { frames: 0, wakeUps: 1, tasks: 1 });
  });

  for (const drift of [0.4, -0.4]) {
    it(`keeps an interval's phase on native timers that are off by ${drift} ms`, async () => {
      const page = createEnginePage({}, (host) => {
        const { setTimer } = host;
        host.setTimer = (callback, delay) => setTimer(callback, delay > 5 ? delay + drift : delay);
      });
      page.setInterval(page.mark(), 50);
      await page.advance(5010);
      const lateness = page.times.map((time, index) => time - (index + 1) * 50);
      assert.equal(lateness.length, 100);
      assert.deepEqual(
        lateness.filter((late) => late < 0 || late > 1),
        [],
      );
    });
  }
});
