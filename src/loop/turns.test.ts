import assert from 'node:assert/strict';
import { createEnginePage, exposeRequests } from '../test-support/engine.js';

/** Each is done by the second tick of a 50 ms interval, at 100 ms, and logs at the time given. */
const CHANGES = [
  ['sets an immediate', (page, mark) => page.setImmediate(mark), 100],
  ['sets a zero timeout', (page, mark) => page.setTimeout(mark), 100],
  ['sets an earlier timeout', (page, mark) => page.setTimeout(mark, 20), 120],
  ['asks for idle time', (page, mark) => page.requestIdleCallback(mark), 100],
  ['requests a frame', (page, mark) => page.requestAnimationFrame(mark), 116.7],
];

describe('a turn of the sleep timer', () => {
  for (const [change, act, time] of CHANGES) {
    it(`serves a callback that ${change}`, async () => {
      const page = createEnginePage();
      const tick = page.mark('tick');
      page.setInterval(() => {
        tick();
        if (page.log.length === 2) act(page, page.mark('new'));
      }, 50);
      await page.advance(160);
      assert.deepEqual(page.log, ['tick', 'tick', 'new', 'tick']);
      assert.deepEqual(page.times, [50, 100, time, 150]);
    });
  }

  it('sleeps again after a callback that throws', async () => {
    const page = createEnginePage();
    const errors = page.collectErrors();
    page.setInterval(() => assert.fail(), 50);
    await page.advance(160);
    assert.equal(errors.length, 3);
    assert.deepEqual(page.browser.counts, { frames: 0, wakeUps: 3, tasks: 0 });
  });

  it('counts the next sleep from the end of a slow callback', async () => {
    const page = createEnginePage();
    page.setInterval(() => (page.mark()(), page.block(30)), 50);
    await page.advance(160);
    assert.deepEqual(page.times, [50, 100, 150]);
  });

  it('starts a brief sleep in a task, where no engine clamps it', async () => {
    const page = createEnginePage({ tolerance: 0 });
    page.setTimeout(page.mark(), 50);
    page.setTimeout(page.mark(), 52);
    await page.advance(100);
    assert.deepEqual(page.times, [50, 52]);
    assert.deepEqual(page.browser.counts, { frames: 0, wakeUps: 2, tasks: 1 });
  });

  it('leaves no nesting level to the code that runs next', async () => {
    const page = createEnginePage();
    page.setInterval(() => {}, 50);
    await page.advance(510);
    page.setTimeout(page.mark());
    await page.advance(10);
    assert.deepEqual(page.times, [510]);
  });

  it('leaves a timer that keeps a gesture to its own native timer, even if that is late', async () => {
    let hasGesture = true;
    const page = createEnginePage({ tolerance: 0 }, (host) => {
      const { setTimer } = host;
      host.hasGesture = () => hasGesture;
      host.setTimer = (callback, delay) => setTimer(callback, delay === 80 ? 85 : delay);
    });
    page.setTimeout(page.mark(), 80);
    hasGesture = false;
    await page.advance(0);
    page.setTimeout(page.mark(), 50);
    await page.advance(200);
    assert.deepEqual(page.times, [50, 85]);
  });

  it('lets the next added timer renew a sleep that the page has cleared', async () => {
    let clearNatives;
    const page = createEnginePage({}, (host) => (clearNatives = exposeRequests(host, 'setTimer')));
    page.setTimeout(page.mark(), 20);
    page.setTimeout(page.mark(), 90);
    await page.advance(30);
    clearNatives();
    page.setTimeout(page.mark(), 200);
    await page.advance(300);
    assert.deepEqual(page.times, [20, 90, 230]);
  });

  it('tells a tracer of each wake-up, callback and sleep', async () => {
    const page = createEnginePage();
    page.setInterval(() => {}, 50);
    page.trace(({ type }) => page.log.push(type));
    await page.advance(110);
    assert.equal(page.log.join(' '), 'foreground sleep wake fire sleep wake fire sleep');
  });
});
