/* global it, log, note, spied, nativeSleep */
import assert from 'node:assert/strict';
import { BUNDLE, logWith, pageWith, PAUSE, readLog, script, SPY } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

const FRAME = 'woken by requestAnimationFrame';
const SLEEP_TIMER = 'woken by setTimeout';

inEachEngine("React Native's original design, pause with a sleep threshold of 1 s,", (browser) => {
  const open = () =>
    browser.openHtml(pageWith(script(SPY), script(BUNDLE, `${PAUSE} data-sleep-threshold="1000"`)));

  /** What woke the page from now until a timeout of `delay` ms has fired. */
  const wakeUpsUntil = (delay) =>
    browser.evaluate(async (delay) => {
      spied.length = 0;
      await new Promise((resolve) => setTimeout(resolve, delay));
      return spied.filter((entry) => entry.startsWith('woken by'));
    }, delay);

  it('runs frames for a near timer, and stops them once it has fired', async () => {
    await open();
    const wakeUps = await wakeUpsUntil(900);
    assert.ok(wakeUps.filter((entry) => entry === FRAME).length >= 2, wakeUps.join());
    const later = await browser.evaluate(async () => {
      await nativeSleep(200);
      spied.length = 0;
      await nativeSleep(200);
      return spied;
    });
    assert.ok(!later.includes(FRAME), later.join());
  });

  it('waits for a far timer on the sleep timer, before any frame', async () => {
    await open();
    assert.equal((await wakeUpsUntil(1500))[0], SLEEP_TIMER);
  });

  it('holds near and far timers while hidden, and fires each once and in order on return', async () => {
    await open();
    await browser.evaluate(() => {
      const interval = setInterval(note('tick'), 50);
      document.onvisibilitychange = () => {
        if (!document.hidden) return void log.push('listener');
        log.length = 0;
        setTimeout(() => (clearInterval(interval), log.push('far')), 1200);
        setTimeout(note('near'), 300);
        setTimeout(note('near too'), 300);
        setTimeout(note('not due'), 60_000);
        clearTimeout(setTimeout(note('cleared'), 300));
      };
    });
    await logWith(browser, 'tick');
    await browser.hide();
    const whileHidden = await browser.evaluate(async () => {
      await nativeSleep(100);
      spied.length = 0;
      await nativeSleep(1300);
      return [log, spied];
    });
    assert.deepEqual(whileHidden, [[], []]);

    await browser.show();
    await logWith(browser, 'far');
    assert.ok((await wakeUpsUntil(500)).includes(FRAME), 'Frames carry near timers again.');
    assert.deepEqual(await readLog(browser), ['listener', 'tick', 'near', 'near too', 'far']);
  });
});
