import assert from 'node:assert/strict';
import { createPage } from '../test-support/page.js';

describe('the pause policy', () => {
  it('holds timers without waking, then fires the overdue ones once, in order', async () => {
    const page = createPage({ background: 'pause' });
    page.setTimeout(page.mark('timeout'), 300);
    page.setInterval(page.mark('interval'), 200);
    page.setTimeout(page.mark('later'), 5150);
    page.hide();
    await page.advance(5050);
    assert.deepEqual(
      [page.log, page.browser.counts],
      [[], { frame: 0, timer: 0, task: 0, idle: 0 }],
    );
    page.show();
    await page.advance(200);
    assert.deepEqual(page.log, ['interval', 'timeout', 'later', 'interval']);
  });

  it('leaves a whole period after the tick that it held', async () => {
    const page = createPage({ background: 'pause' });
    page.setInterval(page.mark(), 5000);
    page.hide();
    await page.advance(59_990);
    page.show();
    await page.advance(10_000);
    assert.deepEqual(page.times, [59_990, 64_990, 69_990]);
  });

  it('holds animation frames and idle callbacks, with their timeouts', async () => {
    const page = createPage({ background: 'pause' });
    page.requestAnimationFrame(page.mark('first frame'));
    page.hide();
    page.requestAnimationFrame(page.mark('second frame'));
    page.requestIdleCallback(page.mark('idle'), { timeout: 100 });
    await page.advance(5001);
    assert.deepEqual(page.log, []);
    page.show();
    await page.advance(100);
    assert.deepEqual(page.log, ['idle', 'first frame', 'second frame']);
  });

  it('runs immediates and short timeouts past held timers, until a chain is too deep', async () => {
    const page = createPage({ background: 'pause' });
    page.hide();
    page.setTimeout(page.mark('held'), 10);
    await page.advance(100);
    page.setImmediate(page.mark('immediate'));
    page.setTimeout(function again() {
      page.log.push('short');
      page.setTimeout(again);
    });
    await page.advance(5000);
    assert.deepEqual(page.log, ['immediate', ...Array(6).fill('short')]);
    page.log.length = 0;
    page.show();
    await page.advance(0);
    assert.deepEqual(page.log.slice(0, 2), ['held', 'short']);
  });

  it('holds the rest of a batch when the page is hidden in the middle of it', async () => {
    const page = createPage({ background: 'pause' });
    page.setTimeout(page.hide, 10);
    page.setTimeout(page.mark('held'), 10);
    await page.advance(5000);
    assert.deepEqual(page.log, []);
    page.show();
    await page.advance(20);
    assert.deepEqual(page.log, ['held']);
  });

  it('does not count time in the back/forward cache', async () => {
    const page = createPage();
    page.setTimeout(page.mark(), 1000);
    await page.advance(400);
    page.browser.setPageState('cached');
    await page.advance(5000);
    page.show();
    await page.advance(1000);
    assert.deepEqual(page.times, [6000]);
  });
});

describe('the other policies', () => {
  /** A 300 ms interval, hidden from 400 to 2450 ms. */
  async function ticksAroundHiding(page, start) {
    start();
    await page.advance(400);
    page.hide();
    await page.advance(2050);
    page.show();
    await page.advance(550);
    return page.times;
  }

  for (const [background, expected] of Object.entries({
    pause: [300, 2450, 2700, 3000],
    freeze: [300, 2650, 2950],
    throttle: [300, 1000, 2000, 2450, 2700, 3000],
    run: [300, 600, 900, 1200, 1500, 1800, 2100, 2400, 2700, 3000],
  })) {
    it(`${background} applies to the page's timers`, async () => {
      const page = createPage({ sleepThreshold: 50, background });
      const start = () => page.setInterval(page.mark(), 300);
      // Only `repeat` keeps its phase through a pause.
      const ticks = background === 'pause' ? [300, 2450, 2750] : expected;
      assert.deepEqual(await ticksAroundHiding(page, start), ticks);
    });

    it(`${background} applies to one timer, on a page with another policy`, async () => {
      const page = createPage({
        sleepThreshold: 50,
        background: background === 'pause' ? 'freeze' : 'pause',
      });
      page.setInterval(() => {}, 10_000);
      const start = () => page.schedule(page.mark(), { delay: 300, repeat: true, background });
      assert.deepEqual(await ticksAroundHiding(page, start), expected);
    });

    const runs = background === 'throttle' || background === 'run';
    it(`${background} ${runs ? 'runs' : 'holds'} idle callbacks, and holds frames`, async () => {
      const page = createPage({ background });
      page.hide();
      page.requestAnimationFrame(page.mark('frame'));
      page.requestIdleCallback(page.mark('idle'));
      page.setTimeout(page.mark('short'));
      await page.advance(0);
      assert.deepEqual(page.log, runs ? ['short', 'idle'] : ['short']);
    });
  }

  it('freeze starts the countdown of a timer that is set while hidden on return', async () => {
    const page = createPage({ background: 'freeze' });
    page.setTimeout(() => {}, 5000);
    page.hide();
    await page.advance(700);
    page.setTimeout(page.mark(), 200);
    await page.advance(300);
    page.show();
    await page.advance(1000);
    assert.deepEqual(page.times, [1200]);
  });

  it('keep deadline order across policies', async () => {
    const page = createPage();
    const set = (background, delay) => page.schedule(page.mark(background), { delay, background });
    set('freeze', 100);
    set('run', 700);
    set('throttle', 600);
    set('pause', 550);
    page.hide();
    await page.advance(500);
    page.show();
    await page.advance(500);
    assert.deepEqual(page.log, ['pause', 'freeze', 'throttle', 'run']);
  });

  it("set a hidden page's next wake-up from a task, not from the last one", async () => {
    const page = createPage({ background: 'throttle' });
    page.setInterval(page.mark(), 100);
    page.hide();
    await page.advance(3000);
    assert.deepEqual(page.browser.counts, { frame: 0, timer: 3, task: 4, idle: 0 });
  });
});

describe('the background by hand', () => {
  it('lasts while the page is hidden or it has been entered', async () => {
    const page = createPage({ background: 'pause', sleepThreshold: 50 });
    page.setTimeout(page.mark('timeout'), 10);
    page.requestAnimationFrame(page.mark('frame'));
    const { enterBackground: enter, leaveBackground: leave, hide, show } = page;
    for (const change of [enter, hide, show, hide, leave]) {
      change();
      await page.advance(2000);
      assert.deepEqual(page.log, []);
    }
    show();
    await page.advance(20);
    assert.deepEqual(page.log, ['timeout', 'frame']);
  });
});
