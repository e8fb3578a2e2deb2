/* global it, log, errors, note */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { BUNDLE, logWith, pageWith, readLog, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';
import { waitUntil } from './support/wait.js';

/** Chromium sends `focus` first in about half of all returns. */
const RETURNS = 6;

/** Runs in the page. Each listener takes a return for activity. */
function listenForActivity(focusEntry) {
  function onEvent({ type, target }) {
    const isWindowFocus = type === 'focus' && target === window;
    if (document.hidden && !isWindowFocus) return;
    log.push(isWindowFocus ? focusEntry : 'activity');
    clearTimeout(self.signOut);
    clearTimeout(self.nextLink);
  }
  for (const type of ['visibilitychange', 'focus', 'pageshow', 'resume']) {
    addEventListener(type, onEvent);
    document.addEventListener(type, onEvent);
    document.addEventListener(type, onEvent, true);
  }
}

/** Runs in the page, while it is hidden or leaving. */
function setTimers() {
  log.length = errors.length = 0;
  self.signOut = setTimeout(note('sign-out'), 30);
  setTimeout(() => {
    log.push('first');
    Promise.resolve().then(note('microtask'));
    setTimeout(note('new'));
    throw new Error('thrown');
  }, 10);
}

const LISTEN = `<script>(${listenForActivity})('activity')</script>`;
/** In Chromium, a `focus` listener that is older than the first read of a timer global can come first. */
const listenEarly = ({ name }) =>
  `<script>(${listenForActivity})('${name === 'chromium' ? 'early' : 'activity'}')</script>`;
const READ = '<script>setTimeout</script>';

inEachEngine('on return, what is overdue', (browser) => {
  const early = listenEarly(browser);

  it('runs no timer inside one that moves the focus', async () => {
    await browser.openHtml(pageWith(script(BUNDLE), READ, '<body><input><input>'));
    for (let count = 0; count < 3; count++) {
      await browser.hide();
      await browser.evaluate(() => {
        log.length = 0;
        setTimeout(() => {
          for (const input of document.querySelectorAll('input')) input.focus();
          // A page that has not got the focus yet is sent no event for that.
          document.body.dispatchEvent(new Event('focus'));
          log.push('first');
        }, 10);
        setTimeout(note('second'), 20);
      });
      await sleep(100);
      await browser.show();
      await logWith(browser, 'first');
      assert.deepEqual(await logWith(browser, 'second'), ['first', 'second']);
    }
  });

  it('keeps a cancel that comes while the page stays in the background by hand', async () => {
    const cancel =
      '<script>addEventListener("focus", () => clearTimeout(self.held), true)</script>';
    await browser.openHtml(pageWith(cancel, script(BUNDLE), READ));
    await browser.hide();
    await browser.evaluate(() => {
      FrameTimers.getRuntime().enterBackground();
      self.held = setTimeout(note('cancelled'), 10);
      addEventListener('focus', note('focus'));
      setTimeout(note('other'), 20);
    });
    await sleep(100);
    await browser.show();
    await logWith(browser, 'focus');
    await browser.evaluate(() => FrameTimers.getRuntime().leaveBackground());
    assert.ok(!(await logWith(browser, 'other')).includes('cancelled'));
  });

  async function assertCameFirst() {
    await logWith(browser, 'new');
    const seen = (await logWith(browser, 'activity')).filter((entry) => entry !== 'early');
    assert.deepEqual(seen.slice(0, 3), ['first', 'microtask', 'sign-out'], seen.join());
    assert.equal(seen.filter((entry) => entry !== 'activity').length, 4);
    assert.equal(await browser.evaluate(() => errors.length), 1);
  }

  it("fires before the page's listeners, whether they were added before or after us", async () => {
    await browser.openHtml(
      pageWith(early, script(BUNDLE), early, READ, LISTEN, '<input autofocus>'),
    );
    await browser.click('input');
    for (let count = 0; count < RETURNS; count++) {
      await browser.hide();
      await browser.evaluate(setTimers);
      await sleep(50);
      await browser.show();
      await assertCameFirst();
    }
  });

  it('leaves no chain of timeouts behind that an early listener has cancelled', async () => {
    await browser.openHtml(pageWith(early, script(BUNDLE), READ, LISTEN));
    for (let count = 0; count < RETURNS; count++) {
      await browser.hide();
      await browser.evaluate(() => {
        log.length = 0;
        const link = () => (log.push('link'), (self.nextLink = setTimeout(link, 20)));
        self.nextLink = setTimeout(link, 20);
      });
      await sleep(50);
      await browser.show();
      const seen = await logWith(browser, 'activity');
      assert.equal(seen.filter((entry) => entry === 'link').length, 1);
      assert.deepEqual(await browser.evaluate(() => FrameTimers.getRuntime().pending()), []);
    }
  });

  for (const [what, link] of Object.entries({
    'a poll around fetch': async function link() {
      self.linksUnderWay++;
      await fetch('/package.json');
      self.linksUnderWay--;
      self.handle = setTimeout(link, 300);
    },
    'a clock whose delay varies': function link() {
      self.handle = setTimeout(link, 300 + (self.step = (self.step ?? 0) + 1));
    },
  })) {
    it(`leaves one chain of ${what}, which an early listener restarts`, async () => {
      const app = `<script>
        ${link}
        self.linksUnderWay = 0;
        addEventListener('focus', () => {
          // WebKit sends it twice, and natively too a restart in mid-request adds a chain.
          if (log.includes('focus')) return;
          log.push('focus');
          clearTimeout(self.handle);
          link();
        });
      </script>`;
      const countChains = () =>
        self.linksUnderWay === 0 && { chains: FrameTimers.getRuntime().pending().length };
      const settle = () => waitUntil(() => browser.evaluate(countChains), 'the responses');
      await browser.openHtml(pageWith(app, script(BUNDLE), '<input autofocus>'));
      await browser.click('input');
      await browser.evaluate(() => void dispatchEvent(new Event('focus')));
      for (let count = 0; count < RETURNS; count++) {
        await browser.hide();
        await settle();
        await sleep(350);
        await browser.evaluate(() => void (log.length = 0));
        await browser.show();
        await logWith(browser, 'focus');
        assert.deepEqual(await settle(), { chains: 1 });
      }
    });
  }

  for (const background of ['doze', 'freeze']) {
    it(`fires first under ${background} too`, async () => {
      const attributes = `data-background="${background}" data-grace="0"`;
      await browser.openHtml(pageWith(script(BUNDLE, attributes), READ, LISTEN));
      await browser.hide();
      await browser.evaluate((background) => {
        log.length = 0;
        if (background === 'doze') {
          self.signOut = FrameTimers.getRuntime().schedule(note('sign-out'), {
            delay: 10,
            background,
          });
          return;
        }
        // Under `freeze` a timer is overdue only if it already was when its countdown stopped.
        const scope = FrameTimers.createScope({ background: 'throttle' });
        scope.setTimeout(() => FrameTimers.install({ background }), 50);
        FrameTimers.install({ background: 'pause' });
        self.signOut = setTimeout(note('sign-out'), 5);
      }, background);
      await sleep(background === 'freeze' ? 1500 : 50);
      await browser.show();
      assert.equal((await logWith(browser, 'activity'))[0], 'sign-out');
    });
  }

  it('fires first out of the back/forward cache', async () => {
    await browser.openHtml(pageWith(early, script(BUNDLE), READ, LISTEN));
    await browser.evaluate((source) => {
      addEventListener('pageshow', ({ persisted }) => (self.wasCached = persisted));
      // Time in the cache counts only for wall-clock timers.
      const { schedule } = FrameTimers.getRuntime();
      const setTimeout = (callback, delay) => schedule(callback, { delay, clock: 'wall' });
      addEventListener('pagehide', () => new Function('setTimeout', `(${source})()`)(setTimeout));
    }, `${setTimers}`);
    await browser.leave();
    await sleep(100);
    await browser.back();
    await waitUntil(() => browser.evaluate(() => self.wasCached), 'the cached page');
    await assertCameFirst();
  });

  it('stays held when a script sends a focus event to the hidden page', async () => {
    await browser.openHtml(pageWith(script(BUNDLE)));
    await browser.hide();
    await browser.evaluate(async () => {
      setTimeout(note('timeout'), 10);
      await self.nativeSleep(20);
      dispatchEvent(new Event('focus'));
      await self.nativeSleep(20);
    });
    assert.deepEqual(await readLog(browser), []);
  });
});
