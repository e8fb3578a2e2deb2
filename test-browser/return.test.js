/* global it, log, errors, note, nativeSleep */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { BUNDLE, logWith, pageWith, PAUSE, readLog, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';
import { waitUntil } from './support/wait.js';

/** Chromium sends `focus` first in about half of all returns. */
const RETURNS = 6;

/** Runs in the page. Adds three listeners, which take a return for activity. */
function listenForActivity() {
  function onChange() {
    if (document.hidden) return;
    log.push('listener');
    clearTimeout(self.signOut);
  }
  addEventListener('visibilitychange', onChange);
  document.addEventListener('visibilitychange', onChange);
  document.addEventListener('visibilitychange', onChange, true);
}

/** Runs in the page, while it is hidden or leaving. */
function setTimers(options, extraDelay = 0) {
  const { schedule } = FrameTimers.getRuntime();
  const set = options ? (callback, delay) => schedule(callback, { delay, ...options }) : setTimeout;
  log.length = errors.length = 0;
  self.signOut = set(note('sign-out'), extraDelay + 20);
  set(note('last'), extraDelay + 30);
  set(() => {
    log.push(`first, ${document.visibilityState}`);
    Promise.resolve().then(note('microtask'));
    throw new Error('thrown');
  }, extraDelay + 10);
}

/** Runs in the page. Each return starts a new chain, in place of the one that it cancels. */
function startPoll(request) {
  let handle;
  self.underWay = self.returns = 0;
  async function poll(chain) {
    log.push(chain);
    self.underWay++;
    await request();
    self.underWay--;
    handle = setTimeout(() => poll(chain), 200);
  }
  document.addEventListener('visibilitychange', () => {
    if (document.hidden) return;
    clearTimeout(handle);
    poll(++self.returns);
  });
  poll(0);
}

const LISTEN = `<script>(${listenForActivity})()</script>`;
const READ = '<script>setTimeout</script>';

inEachEngine('on return', (browser) => {
  const until = (what, check) => waitUntil(() => browser.evaluate(check), what);
  const openListening = (attributes, ...rest) =>
    browser.openHtml(pageWith(LISTEN, script(BUNDLE, attributes), READ, LISTEN, ...rest));

  async function assertFollowedListeners() {
    const expected = [...Array(6).fill('listener'), 'first, visible', 'microtask', 'last'];
    assert.deepEqual(await logWith(browser, 'last'), expected);
    assert.equal(await browser.evaluate(() => errors.length), 1);
  }

  it("overdue timers follow the page's listeners in order, and never see a hidden page", async () => {
    await openListening(PAUSE, '<input autofocus>');
    await browser.click('input');
    for (let count = 0; count < RETURNS; count++) {
      await browser.hide();
      await browser.evaluate(setTimers);
      await sleep(50);
      await browser.show();
      await assertFollowedListeners();
    }
  });

  // `doze` spares a timeout of under a second.
  for (const [background, extraDelay] of Object.entries({ pause: 0, doze: 1000 })) {
    it(`so do timers that have ${background} as their own policy`, async () => {
      await openListening('data-grace="0"');
      await browser.hide();
      await browser.evaluate(setTimers, { background }, extraDelay);
      await browser.evaluate((ms) => nativeSleep(ms), extraDelay + 50);
      await browser.show();
      await assertFollowedListeners();
    });
  }

  it('so do timers that fell due in the back/forward cache', async () => {
    // Time in the cache counts only for wall-clock timers.
    const leaving = `<script>
      addEventListener('pagehide', () => (${setTimers})({ clock: 'wall' }));
      addEventListener('pageshow', ({ persisted }) => (self.wasCached = persisted));
    </script>`;
    await openListening(PAUSE, leaving);
    await browser.leave();
    await sleep(100);
    await browser.back();
    await until('the cached page', () => self.wasCached);
    await assertFollowedListeners();
  });

  it('a focus event that comes while the page is still hidden releases no timer', async () => {
    await browser.openHtml(pageWith(script(BUNDLE, PAUSE)));
    await browser.hide();
    await browser.evaluate(async () => {
      setTimeout(note('timeout'), 10);
      await nativeSleep(20);
      dispatchEvent(new Event('focus'));
      await nativeSleep(20);
    });
    assert.deepEqual(await readLog(browser), []);
  });

  // A poll that goes on while hidden has no real request: a restart in the middle of one adds a
  // chain on native timers too.
  for (const [setUp, attributes, request] of [
    ['with no option', '', () => {}],
    ['under pause', PAUSE, () => fetch('/package.json')],
  ]) {
    it(`a poll that a listener restarts each time stays one poll, ${setUp}`, async () => {
      const app = `<script>(${startPoll})(${request})</script>`;
      await browser.openHtml(pageWith(script(BUNDLE, attributes), app));
      for (let count = 0; count < 5; count++) {
        await browser.hide();
        await until('the response', () => self.underWay === 0);
        await sleep(250);
        await browser.show();
      }
      await until('three polls', () => log.filter((chain) => chain === 5).length >= 3);
      const chains = await readLog(browser);
      assert.deepEqual(chains, chains.toSorted(), 'No chain outlives its cancel.');
      assert.equal(
        await browser.evaluate(() => FrameTimers.getRuntime().pending().length <= 1),
        true,
      );
    });

    it(`two alike timeouts both fire after a listener has cleared spent ones, ${setUp}`, async () => {
      await browser.openHtml(pageWith(script(BUNDLE, attributes)));
      await browser.evaluate(() => {
        self.tick = note('tick');
        self.handles = [setTimeout(self.tick, 50)];
        document.addEventListener('visibilitychange', () => {
          if (document.hidden) return void self.handles.push(setTimeout(self.tick, 50));
          for (const handle of self.handles) clearTimeout(handle);
          log.length = 0;
          setTimeout(self.tick, 50);
          setTimeout(self.tick, 50);
          setTimeout(note('end'), 200);
        });
      });
      await logWith(browser, 'tick');
      await browser.hide();
      await browser.evaluate(() => nativeSleep(100));
      await browser.show();
      assert.deepEqual(await logWith(browser, 'end'), ['tick', 'tick', 'end']);
    });
  }
});
