import assert from 'node:assert/strict';
import { createGestureCheck } from '../host/webkit.js';
import { createPage } from '../test-support/page.js';
import { createVirtualBrowser } from '../testing/virtual-browser.js';

/** A page in a gesture. `mark` notes whether a native timer that was set in it runs the callback. */
function createClickedPage(options = {}) {
  const browser = createVirtualBrowser();
  const { setTimer } = browser.host;
  let isInNativeTimer = false;
  browser.host.hasGesture = createGestureCheck(() => true);
  browser.host.setTimer = (callback, delay) =>
    setTimer(() => {
      isInNativeTimer = true;
      callback();
      isInNativeTimer = false;
    }, delay);
  const page = createPage(options, browser);
  return { ...page, mark: (name) => () => page.mark(`${name} ${isInNativeTimer}`)() };
}

describe('timers that are set in a gesture', () => {
  it('run from a native timer, in their usual order', async () => {
    const page = createClickedPage();
    page.setTimeout(page.mark('later'), 10);
    page.setImmediate(page.mark('before'));
    page.setTimeout(page.mark('short'));
    page.clearTimeout(page.setTimeout(page.mark('cleared')));
    page.setImmediate(page.mark('after'));
    await page.advance(100);
    assert.deepEqual(page.log, ['before false', 'short true', 'after false', 'later true']);
    assert.equal(page.browser.agenda.size, 0);
  });

  it('run once and in order when there are more than can keep it', async () => {
    const page = createClickedPage();
    const order = Array.from({ length: 40 }, (_, index) => index);
    for (const index of order) page.setTimeout(page.mark(index));
    await page.advance(100);
    assert.deepEqual(
      page.log,
      order.map((index) => `${index} ${index < 32}`),
    );
  });

  it('are on time under run, once the page is hidden', async () => {
    const page = createClickedPage({ background: 'pause' });
    page.schedule(page.mark('run'), { delay: 500, background: 'run' });
    page.hide();
    await page.advance(2000);
    assert.deepEqual(page.times, [500]);
  });

  it('are held while the page is hidden', async () => {
    const page = createClickedPage({ background: 'pause' });
    page.setTimeout(page.mark('held'), 10);
    page.hide();
    await page.advance(60_000);
    page.show();
    await page.advance(100);
    assert.deepEqual(page.times, [60_000]);
  });
});
