import assert from 'node:assert/strict';
import { createGestureCheck } from '../host/webkit.js';
import { createEnginePage, exposeRequests } from '../test-support/engine.js';
import { createPage } from '../test-support/page.js';

/** Clears and sets a timeout in each of `count` events, 10 ms apart. Returns the last handle. */
async function stream(page, count, delay = 1000) {
  let handle;
  for (let event = 0; event < count; event++) {
    page.clearTimeout(handle);
    handle = page.setTimeout(page.mark('debounced'), delay);
    await page.advance(10);
  }
  return handle;
}

describe('a debounce on a stream of events', () => {
  it('needs no native call for most of them, and fires once, on time', async () => {
    let nativeTimers = 0;
    const page = createEnginePage({}, (host) => {
      const { setTimer } = host;
      host.setTimer = (callback, delay) => (nativeTimers++, setTimer(callback, delay));
    });
    await stream(page, 200, 300);
    await page.advance(1000);
    assert.deepEqual(page.times, [2290]);
    assert.ok(nativeTimers < 25, `200 events set ${nativeTimers} native timers.`);
  });

  for (const [what, create, count] of [
    ['that is long', createEnginePage, 20],
    ['that is short', createEnginePage, 5],
    ['in virtual time', createPage, 20],
  ]) {
    it(`${what} leaves no wake-up behind`, async () => {
      const page = create();
      page.clearTimeout(await stream(page, count));
      await page.advance(10);
      assert.equal(page.browser.agenda.size, 0);
    });
  }

  it('keeps no other timer waiting for it, if it ends with a clear', async () => {
    const page = createEnginePage({ tolerance: 0.5 });
    page.setTimeout(page.mark('other'), 290);
    page.clearTimeout(await stream(page, 12, 300));
    await page.advance(1000);
    assert.deepEqual(page.times, [290]);
  });

  it('leaves no wake-up behind once the runtime is disposed of', async () => {
    const page = createEnginePage();
    await stream(page, 20);
    page.dispose();
    await page.advance(10);
    assert.equal(page.browser.agenda.size, 0);
  });

  for (const [what, set, expected] of [
    ['a timeout that is due before the wake-up', (page) => page.setTimeout(page.mark(), 100), 300],
    ['an immediate', (page) => page.setImmediate(page.mark()), 200],
  ]) {
    it(`does not hold up ${what}, set in its place`, async () => {
      const page = createEnginePage();
      page.clearTimeout(await stream(page, 20));
      set(page);
      await page.advance(2000);
      assert.deepEqual(page.times, [expected]);
    });
  }

  it('does not leave a timer waiting to share a wake-up with one that is cleared', async () => {
    const page = createEnginePage();
    page.setTimeout(page.mark('first'), 500);
    const second = page.setTimeout(page.mark('second'), 510);
    await stream(page, 20);
    page.clearTimeout(second);
    await page.advance(400);
    assert.deepEqual([page.log, page.times], [['first'], [500]]);
  });

  it('keeps the gesture of an event in the middle of it', async () => {
    let hasGesture = false;
    const page = createEnginePage({}, (host) => (host.hasGesture = () => hasGesture));
    page.clearTimeout(await stream(page, 20));
    hasGesture = true;
    page.setTimeout(page.mark(), 1000);
    const ringAndOwnTimer = 2;
    assert.equal(page.browser.agenda.size, ringAndOwnTimer);
    await page.advance(2000);
    assert.deepEqual(page.times, [1200]);
  });

  it('keeps the limit on the native timers of one gesture', async () => {
    let hasGesture = false;
    let nativeTimers = 0;
    const page = createEnginePage({}, (host) => {
      const { setTimer } = host;
      host.hasGesture = createGestureCheck(() => hasGesture);
      host.setTimer = (callback, delay) => (nativeTimers++, setTimer(callback, delay));
    });
    let handle = await stream(page, 20);
    [hasGesture, nativeTimers] = [true, 0];
    for (let round = 0; round < 100; round++) {
      page.clearTimeout(handle);
      handle = page.setTimeout(page.mark(), 1000);
    }
    assert.equal(nativeTimers, 32);
  });

  it('lets a wall timer that is set in its place see the computer sleep', async () => {
    const page = createEnginePage();
    page.clearTimeout(await stream(page, 20, 60_000));
    page.schedule(page.mark(), { delay: 70_000, clock: 'wall' });
    await page.advance(10);
    page.browser.timeAsleep += 3_600_000;
    await page.advance(1000);
    assert.equal(page.log.length, 1);
  });

  it('makes good a lost native timer when a timer is added to it', async () => {
    let clearNatives;
    const page = createEnginePage({}, (host) => {
      clearNatives = exposeRequests(host, 'setTimer');
    });
    await stream(page, 20);
    clearNatives();
    page.setTimeout(page.mark(), 1500);
    await page.advance(2000);
    assert.deepEqual(page.times, [1190, 1700]);
  });

  for (const count of [1, 20]) {
    it(`of ${count} makes good a lost native timer with its next event after a pause`, async () => {
      let clearNatives;
      const page = createEnginePage({}, (host) => {
        clearNatives = exposeRequests(host, 'setTimer');
      });
      const handle = await stream(page, count);
      clearNatives();
      await page.advance(400 - 10 * count);
      page.clearTimeout(handle);
      page.setTimeout(page.mark(), 1000);
      await page.advance(2000);
      assert.deepEqual(page.times, [1400]);
    });
  }
});
