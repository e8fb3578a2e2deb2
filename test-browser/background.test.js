/* global it, log, note, native, nativeSleep */
import assert from 'node:assert/strict';
import * as fixtures from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

const { BUNDLE, logWith, pageWith, PAUSE, readLog, script } = fixtures;
const letTimePass = fixtures.nativeSleep;

inEachEngine('a hidden page under pause', (browser) => {
  async function openAndHide() {
    await browser.openHtml(pageWith(script(BUNDLE, PAUSE)));
    await browser.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
    await browser.hide();
  }

  it('stops a running interval and resumes it, each time that it is hidden', async () => {
    await browser.openHtml(pageWith(script(BUNDLE, PAUSE)));
    await browser.evaluate(() => {
      // In WebKit the property can change a task before the event, which is what timers go by.
      document.onvisibilitychange = () => (log.length = 0);
      setInterval(() => log.push('tick'), 20);
    });
    for (let cycle = 0; cycle < 2; cycle++) {
      await browser.hide();
      await letTimePass(browser, 100);
      assert.deepEqual(await readLog(browser), []);
      await browser.show();
      await logWith(browser, 'tick');
    }
  });

  it('holds timers, and on return fires the overdue ones once and in order', async () => {
    await openAndHide();
    await browser.evaluate(() => {
      const interval = setInterval(note('tick'), 50);
      setTimeout(note('not due'), 60_000);
      setTimeout(() => {
        clearInterval(interval);
        log.push('last');
      }, 600);
      setTimeout(note('first'), 300);
      setTimeout(note('second'), 300);
      clearTimeout(setTimeout(note('cleared'), 300));
    });
    await letTimePass(browser, 700);
    assert.deepEqual(await readLog(browser), []);

    await browser.show();
    await logWith(browser, 'last');
    await letTimePass(browser, 100);
    assert.deepEqual(await readLog(browser), ['tick', 'first', 'second', 'last']);
  });

  it('lets deadlines pass, so that nothing is waited for twice', async () => {
    await openAndHide();
    await browser.evaluate(() => {
      setTimeout(note('overdue'), 900);
      document.onvisibilitychange = () => nativeSleep(600).then(note('later'));
    });
    await letTimePass(browser, 950);
    await browser.show();
    assert.deepEqual(await logWith(browser, 'overdue', 'later'), ['overdue', 'later']);
  });

  it('still runs immediates and short timeouts, past a held earlier deadline', async () => {
    await openAndHide();
    await browser.evaluate(() => {
      setTimeout(note('held'), 5);
      const until = performance.now() + 10;
      while (performance.now() < until);
      setTimeout(note('4 ms'), 4);
      setTimeout(note('0 ms'));
      let left = 50;
      setImmediate(function next() {
        if (--left > 0) setImmediate(next);
        else log.push('immediates');
      });
    });
    const entries = await logWith(browser, '0 ms', '4 ms', 'immediates');
    assert.deepEqual(entries.sort(), ['0 ms', '4 ms', 'immediates']);
  });

  it('holds a chain of short timeouts once it is nested past five levels', async () => {
    await openAndHide();
    await browser.evaluate(() => {
      setTimeout(function link() {
        if (log.push(log.length + 1) < 20) setTimeout(link);
      });
    });
    await logWith(browser, 5);
    await letTimePass(browser, 100);
    // As with HTML's clamp, the sixth callback is the first whose own timeouts count as nested.
    assert.deepEqual(await readLog(browser), [1, 2, 3, 4, 5, 6]);

    await browser.show();
    await logWith(browser, 20);
  });

  it('makes animation frames and idle callbacks wait, even those with a timeout', async () => {
    await openAndHide();
    await browser.evaluate(() => {
      requestAnimationFrame(note('frame'));
      requestIdleCallback(note('idle'));
      requestIdleCallback(note('idle with timeout'), { timeout: 50 });
    });
    // Long enough for the frame a second that Firefox gives a hidden page.
    await letTimePass(browser, 1100);
    assert.deepEqual(await readLog(browser), []);

    await browser.show();
    const expected = ['frame', 'idle', 'idle with timeout'];
    assert.deepEqual((await logWith(browser, ...expected)).sort(), expected);
  });

  it('starts in the background if it loads hidden', async () => {
    const start = () => {
      log.push(document.visibilityState);
      setTimeout(note('ours'), 20);
      setTimeout(note('short'));
      native.setTimeout.call(self, note('native'), 100);
    };
    await browser.hide();
    await browser.openHtml(pageWith(script(BUNDLE, PAUSE), `<script>(${start})()</script>`));
    assert.deepEqual(await logWith(browser, 'short', 'native'), ['hidden', 'short', 'native']);

    await browser.show();
    await logWith(browser, 'ours');
  });
});
