/* global it */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { inEachEngine } from './support/index.js';
import { waitUntil } from './support/wait.js';

// The other suites prove nothing unless the page is hidden, throttled and left alone for real.
inEachEngine('the harness', (browser) => {
  it('passes JSON both ways and rethrows errors', async () => {
    const value = { list: [1, null, 'é"\n'] };
    assert.deepEqual(await browser.evaluate(async (given) => given, value), value);
    const failing = browser.evaluate(() => Promise.reject(new RangeError('too far')));
    await assert.rejects(failing, { name: 'RangeError', message: 'too far' });
  });

  it("never reads the page's timer globals", async () => {
    await browser.openHtml(`<button>Go</button><script>
      var reads = [];
      for (const name of ['setTimeout', 'clearTimeout', 'setInterval', 'requestAnimationFrame']) {
        Object.defineProperty(window, name, { get: () => void reads.push(name) });
      }
    </script>`);
    await browser.click('button');
    await browser.hide();
    await browser.show();
    assert.deepEqual(await browser.evaluate(() => window.reads), []);
  });

  it('evaluates under a content security policy', async () => {
    const headers = { 'content-security-policy': "default-src 'none'" };
    await browser.openHtml('<script>var ran = true</script>', { headers });
    assert.equal(await browser.evaluate(() => 'ran' in window), false);
  });

  it('hides the page so that native timers are throttled', async () => {
    await browser.hide();
    await browser.evaluate(() => {
      window.ticks = 0;
      setInterval(() => window.ticks++, 20);
    });
    // Engines let the first few ticks of an interval through.
    await sleep(500);
    const before = await browser.evaluate(() => window.ticks);
    await sleep(1000);
    const ticks = (await browser.evaluate(() => window.ticks)) - before;
    assert.ok(ticks <= 10, `${ticks} ticks of 50`);
  });

  it('clicks as a user does, and gives no activation before that', async () => {
    await browser.openHtml(`<button onclick="window.trusted = event.isTrusted">Go</button>`);
    assert.equal(await browser.evaluate(() => navigator.userActivation.isActive), false);
    await browser.click('button');
    assert.equal(await browser.evaluate(() => window.trusted), true);
  });

  it('goes back through the back/forward cache', async () => {
    await browser.openHtml(`<script>onpageshow = (e) => (window.restored = e.persisted)</script>`);
    await browser.leave();
    await browser.back();
    // The page can be read a moment before its `pageshow` is sent.
    await waitUntil(() => browser.evaluate(() => window.restored), 'a restored page');
  });

  // Playwright cannot drive WebKitGTK.
  if (browser.name !== 'webkit') {
    it('lends a Playwright page that it can hide', async () => {
      const page = await browser.playwrightPage();
      await browser.openHtml('<title>Lent</title>');
      await browser.hide();
      assert.deepEqual(await page.evaluate(() => [document.title, document.hidden]), [
        'Lent',
        true,
      ]);
    });
  }
});
