import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { createPage } from '../test-support/page.js';

const HOUR = 3_600_000;

describe('schedule', () => {
  it('waits out a delay past 24.8 days', async () => {
    const page = createPage();
    page.schedule(page.mark(), { delay: 60 * 24 * HOUR });
    await page.advance(61 * 24 * HOUR);
    assert.deepEqual([page.times, page.browser.counts.timer], [[60 * 24 * HOUR], 3]);
  });

  it('returns a handle for clearTimeout', async () => {
    const page = createPage();
    const handle = page.schedule(page.mark(), { delay: 100, repeat: true });
    await page.advance(250);
    page.clearTimeout(handle);
    await page.advance(250);
    assert.deepEqual(page.times, [100, 200]);
  });

  it("lets every tick's zero-delay timeouts run on a paused page", async () => {
    const page = createPage();
    const beat = () => page.setTimeout(page.mark());
    page.schedule(beat, { delay: 100, repeat: true, background: 'run' });
    page.hide();
    await page.advance(2000);
    assert.equal(page.log.length, 20);
  });

  it('is cancelled by its signal, also one that is already aborted', async () => {
    const page = createPage();
    const controller = new AbortController();
    page.schedule(page.mark('later'), { delay: 100, repeat: true, signal: controller.signal });
    page.schedule(page.mark('already'), { signal: AbortSignal.abort() });
    await page.advance(150);
    controller.abort();
    await page.advance(500);
    assert.deepEqual([page.log, page.pending()], [['later'], []]);
  });

  it('removes its abort listener when it fires, is cleared or is disposed of', async () => {
    const page = createPage();
    const { signal } = new AbortController();
    const count = () => getEventListeners(signal, 'abort').length;
    const handles = [10, 500, 500].map((delay) => page.schedule(() => {}, { delay, signal }));
    await page.advance(100);
    assert.equal(count(), 2);
    page.clearTimeout(handles[1]);
    assert.equal(count(), 1);
    page.dispose();
    assert.equal(count(), 0);
  });

  for (const [options, message] of [
    [{ delay: -1 }, /delay must be a finite number >= 0, not -1/],
    [{ delay: NaN }, /delay .* not NaN/],
    [{ delay: Infinity }, /delay .* not Infinity/],
    [{ delay: '100' }, /delay .* not "100"/],
    [{ background: 'always' }, /background .* not "always"/],
    [{ clock: 'utc' }, /clock must be monotonic \| wall, not "utc"/],
    [{ repeat: 1000 }, /repeat must be true \| false, not 1000/],
    [{ signal: new AbortController() }, /signal must be an AbortSignal/],
    [{ label: 7 }, /label must be a string, not 7/],
    [1000, /options must be an object, not 1000/],
  ]) {
    it(`refuses a bad option: ${message.source}`, () => {
      const page = createPage();
      assert.throws(() => page.schedule(() => {}, options), { name: 'TypeError', message });
      assert.deepEqual(page.pending(), []);
    });
  }
});

describe('the wall clock', () => {
  function createSleepyPage(options?) {
    const page = createPage(options);
    page.browser.host.kind = 'browser';
    page.schedule(page.mark('wall'), { delay: HOUR, clock: 'wall' });
    page.schedule(page.mark('monotonic'), { delay: HOUR });
    return page;
  }

  it('fires within a second of waking', async () => {
    const page = createSleepyPage();
    await page.advance(1000);
    page.browser.timeAsleep += 2 * HOUR;
    await page.advance(1000);
    assert.deepEqual(page.log, ['wall']);
  });

  it('fires within a second of waking on a hidden page under run', async () => {
    const page = createSleepyPage({ background: 'run' });
    page.hide();
    await page.advance(1000);
    page.browser.timeAsleep += 2 * HOUR;
    await page.advance(900);
    assert.deepEqual(page.log, ['wall']);
  });

  it('takes a short sleep off the time left, but not one from before the call', async () => {
    const page = createSleepyPage();
    await page.advance(0);
    page.browser.timeAsleep += HOUR / 4;
    page.schedule(() => {}, { delay: HOUR, clock: 'wall' });
    const left = page.pending().map(({ timeLeft }) => timeLeft / HOUR);
    assert.deepEqual(left, [0.75, 1, 1]);
  });

  it('ignores a clock that is set back', async () => {
    const page = createSleepyPage();
    await page.advance(0);
    page.browser.timeAsleep -= HOUR;
    assert.equal(page.pending()[0].timeLeft, HOUR);
  });

  it('waits for the page under pause, and does not count under freeze', async () => {
    for (const [background, expected] of Object.entries({ pause: ['wall'], freeze: [] })) {
      const page = createSleepyPage({ background });
      page.hide();
      page.browser.timeAsleep += 2 * HOUR;
      await page.advance(5000);
      assert.deepEqual([page.log, page.browser.counts.timer], [[], 0]);
      page.show();
      await page.advance(20);
      assert.deepEqual(page.log, expected);
    }
  });

  it('counts time in the back/forward cache', async () => {
    const page = createSleepyPage();
    page.browser.setPageState('cached');
    await page.advance(2 * HOUR);
    page.show();
    await page.advance(20);
    assert.deepEqual(page.log, ['wall']);
  });
});

describe('sleep', () => {
  it('resolves after its delay, under its own policy', async () => {
    const page = createPage();
    page.hide();
    page.sleep(250, { background: 'run' }).then(page.mark());
    await page.advance(1000);
    assert.deepEqual(page.times, [250]);
  });

  it("rejects with the signal's reason", async () => {
    const page = createPage();
    const controller = new AbortController();
    const sleeping = page.sleep(100, { signal: controller.signal });
    const reason = new Error('stop');
    controller.abort(reason);
    await assert.rejects(sleeping, (error) => error === reason);
    await assert.rejects(page.sleep(0, { signal: controller.signal }), (error) => error === reason);
  });

  it('rejects when the runtime is disposed of', async () => {
    const page = createPage();
    const sleeping = page.sleep(100);
    page.dispose();
    await assert.rejects(sleeping, { name: 'AbortError' });
  });

  it('rejects a bad or missing delay, and an option of schedule', async () => {
    const page = createPage();
    await assert.rejects(page.sleep(-1), /delay .* not -1/);
    await assert.rejects(page.sleep(), /delay .* not undefined/);
    await assert.rejects(page.sleep(1, { repeat: true }), /not "repeat"/);
  });
});
