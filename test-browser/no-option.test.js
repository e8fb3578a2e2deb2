/* global it, log, note, nativeSleep */
import assert from 'node:assert/strict';
import { BUNDLE, logWith, pageWith, readLog, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';
import { waitUntil } from './support/wait.js';

inEachEngine('a hidden page with no option', (browser) => {
  const open = (...parts) => browser.openHtml(pageWith(script(BUNDLE), ...parts));

  it('fires its timeouts once and in order, and none again on return', async () => {
    await open();
    await browser.evaluate(() => {
      const see = (name) => () => log.push(`${name}, ${document.visibilityState}`);
      setTimeout(see('set while visible'), 3000);
      document.onvisibilitychange = () => {
        if (!document.hidden) return void setTimeout(note('back'), 100);
        setTimeout(see('third'), 300);
        setTimeout(see('first'), 100);
        setTimeout(see('second'), 100);
        clearTimeout(setTimeout(see('cleared'), 100));
      };
    });
    await browser.hide();
    await logWith(browser, 'third, hidden', 'set while visible, hidden');
    await browser.show();
    const seen = await logWith(browser, 'back');
    assert.equal(seen.length, 5, seen.join());
    assert.deepEqual(
      seen.filter((entry) => !entry.startsWith('set while visible')),
      ['first, hidden', 'second, hidden', 'third, hidden', 'back'],
    );
  });

  it('goes on with its intervals and chains, an animation by interval among them', async () => {
    await open();
    await browser.evaluate(() => {
      self.runs = { animation: 0, interval: 0, chain: 0 };
      const count = (name) => document.hidden && self.runs[name]++;
      setInterval(count, 16, 'animation');
      setInterval(count, 200, 'interval');
      (function link() {
        count('chain');
        setTimeout(link, 200);
      })();
    });
    await browser.hide();
    const haveRun = () => Object.values(self.runs).every((count) => count >= 3);
    await waitUntil(() => browser.evaluate(haveRun), 'three hidden runs of each', 15_000);
  });

  it('runs its timers if it loads hidden', async () => {
    await browser.hide();
    await open('<script>setTimeout(() => log.push(document.visibilityState), 20)</script>');
    assert.deepEqual(await logWith(browser, 'hidden'), ['hidden']);
  });

  it('pauses the frame loop, and resumes it once on each return', async () => {
    await open();
    await browser.evaluate(() => {
      // In WebKit the property can change a task before the event, which is what the loop goes by.
      document.onvisibilitychange = () => (log.length = 0);
      FrameTimers.getRuntime().observeFrames(note('observer'));
      requestAnimationFrame(function animate() {
        log.push('animation');
        requestAnimationFrame(animate);
      });
    });
    for (let cycle = 0; cycle < 2; cycle++) {
      await browser.hide();
      // Long enough for the frame a second that Firefox gives a hidden page.
      await browser.evaluate(() => nativeSleep(1100));
      assert.ok(!(await readLog(browser)).includes('observer'));
      await browser.show();
      await waitUntil(() => browser.evaluate(() => log.length >= 20), 'ten frames');
      const seen = await readLog(browser);
      const observed = seen.filter((entry) => entry === 'observer').length;
      assert.ok(Math.abs(seen.length - 2 * observed) <= 2, seen.join());
    }
  });

  it('runs idle callbacks, with a timeout or without', async () => {
    await open();
    await browser.hide();
    await browser.evaluate(() => {
      requestIdleCallback(note('idle'));
      requestIdleCallback(note('idle with timeout'), { timeout: 1000 });
      cancelIdleCallback(requestIdleCallback(note('cancelled'), { timeout: 10 }));
    });
    const expected = ['idle', 'idle with timeout'];
    assert.deepEqual((await logWith(browser, ...expected)).sort(), expected);
  });

  it('runs an idle callback that has a timeout, once, beside work that goes on until then', async () => {
    await open();
    await browser.hide();
    await browser.evaluate(() => {
      requestIdleCallback(note('idle'), { timeout: 20 });
      setImmediate(function work() {
        if (log.length === 0) setImmediate(work);
        else nativeSleep(100).then(note('end'));
      });
    });
    assert.deepEqual(await logWith(browser, 'end'), ['idle', 'end']);
  });
});
