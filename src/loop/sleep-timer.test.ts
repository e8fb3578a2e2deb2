import assert from 'node:assert/strict';
import { addRepeatingTimers, createEnginePage } from '../test-support/engine.js';

/** A page whose native intervals gain `drift` ms at each ring. */
function createRepeatingPage(drift = 0) {
  const native = { timeouts: 0, intervals: 0, running: 0 };
  const page = createEnginePage({}, (host) => {
    addRepeatingTimers(host, drift);
    const { setTimer, setRepeatingTimer } = host;
    host.setTimer = (callback, delay) => (native.timeouts++, setTimer(callback, delay));
    host.setRepeatingTimer = (callback, period) => {
      native.intervals++;
      native.running++;
      const cancel = setRepeatingTimer(callback, period);
      return () => (native.running--, cancel());
    };
  });
  return { ...page, native };
}

const grid = (count, period) => Array.from({ length: count }, (_, index) => (index + 1) * period);

describe('the sleep timer', () => {
  it('serves a lone interval with one native interval, and ends it with the last tick', async () => {
    const page = createRepeatingPage();
    const handle = page.setInterval(page.mark(), 50);
    await page.advance(1000);
    assert.deepEqual(page.times, grid(20, 50));
    assert.deepEqual(page.native, { timeouts: 1, intervals: 1, running: 1 });
    page.clearInterval(handle);
    await page.advance(0);
    assert.equal(page.native.running, 0);
  });

  it('starts no native interval for a chain of timeouts, however even', async () => {
    const page = createRepeatingPage();
    page.setTimeout(function link() {
      page.setTimeout(link, 25);
    }, 25);
    await page.advance(260);
    assert.deepEqual(page.native, { timeouts: 11, intervals: 0, running: 0 });
  });

  it('changes pace when an interval hands over to another', async () => {
    const page = createRepeatingPage();
    const handle = page.setInterval(() => {
      if (page.browser.time < 150) return;
      page.clearInterval(handle);
      page.setInterval(page.mark(), 20);
    }, 50);
    await page.advance(220);
    assert.deepEqual(page.times, [170, 190, 210]);
    assert.deepEqual(page.native, { timeouts: 1, intervals: 2, running: 1 });
  });

  it('leaves the native interval for a timer between two ticks', async () => {
    const page = createRepeatingPage();
    page.setInterval(page.mark(), 50);
    await page.advance(210);
    page.setTimeout(page.mark(), 15);
    await page.advance(190);
    assert.deepEqual(page.times, [50, 100, 150, 200, 225, 250, 300, 350, 400]);
  });

  for (const [count, expected] of [
    [3, { rings: 3, tasks: 0 }],
    [5, { rings: 1, tasks: 1 }],
  ]) {
    it(`serves ${count} timers that share a wake-up by the cheaper of rings and a task`, async () => {
      const page = createEnginePage({}, (host) => (host.ringsWorthATask = 4));
      for (let index = 0; index < count; index++) page.setInterval(page.mark(index), 500 + index);
      await page.advance(750);
      Object.assign(page.browser.counts, { rings: 0, tasks: 0 });
      let wakeUps = 0;
      page.trace(({ type }) => type === 'wake' && wakeUps++);
      await page.advance(500);
      assert.equal(wakeUps, 1);
      assert.deepEqual(page.log.slice(count), page.log.slice(0, count));
      assert.deepEqual(page.browser.counts, { frames: 0, ...expected });
    });
  }

  for (const drift of [0.4, -0.4]) {
    it(`keeps the phase on a native interval that drifts by ${drift} ms a ring`, async () => {
      const page = createRepeatingPage(drift);
      page.setInterval(page.mark(), 50);
      await page.advance(5010);
      const lateness = page.times.map((time, index) => time - (index + 1) * 50);
      assert.equal(lateness.length, 100);
      assert.deepEqual(
        lateness.filter((late) => late < 0 || late > 2),
        [],
      );
    });
  }
});
