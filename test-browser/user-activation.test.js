/* global it, log, nativeSleep */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { BUNDLE, logWith, pageWith, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

const ALL = { isActive: true, play: true, copy: true, writeText: true };
const NONE = { isActive: false, play: false, copy: false, writeText: false };

/** Has the page try what needs activation: `delay` ms after a click, or with no delay, unasked. */
function prepare({ delay, animating }) {
  // The sound has no source, so no media pipeline starts, and an allowed `play` stays pending.
  const isAllowed = (promise) =>
    Promise.race([promise, nativeSleep(100)]).then(
      () => true,
      ({ name }) => name !== 'NotAllowedError',
    );

  async function attempt() {
    const { isActive } = navigator.userActivation;
    getSelection().selectAllChildren(document.querySelector('p'));
    // First, because in Firefox a copy aborts a write that is under way.
    const copy = document.execCommand('copy');
    const pending = [navigator.clipboard.writeText('text'), new Audio().play()];
    const [writeText, play] = await Promise.all(pending.map(isAllowed));
    self.allowed = { isActive, play, copy, writeText };
    log.push('tried');
  }

  const animate = () => requestAnimationFrame(animate);
  if (animating) animate();
  if (delay === undefined) setTimeout(attempt);
  else document.querySelector('button').onclick = () => setTimeout(attempt, delay);
}

function preparePopUp(isClicked) {
  function attempt() {
    const popUp = open();
    popUp?.close();
    log.push(popUp ? 'opened' : 'blocked', 'tried');
  }
  if (isClicked) document.querySelector('button').onclick = () => setTimeout(attempt);
  else setTimeout(attempt);
}

inEachEngine('user activation', (browser) => {
  async function allowedWith(timers, options) {
    await browser.openHtml(
      pageWith(
        timers === 'ours' ? script(BUNDLE) : '',
        '<button>Go</button><p>Text</p>',
        `<script>(${prepare})(${JSON.stringify(options)})</script>`,
      ),
    );
    if ('delay' in options) await browser.click('button');
    // A driver's script may count as a gesture, so none runs until the timer is due.
    await sleep((options.delay ?? 0) + 50);
    await logWith(browser, 'tried');
    return browser.evaluate(() => self.allowed);
  }

  it('is needed for the clipboard and for sound', async () => {
    assert.deepEqual(await allowedWith('native', {}), NONE);
    assert.deepEqual(await allowedWith('ours', {}), NONE);
  });

  // An automated Firefox has no pop-up blocker.
  if (browser.name !== 'firefox') {
    it('lets a zero-delay timeout open a pop-up', async () => {
      async function opens(polyfill, isClicked) {
        await browser.openHtml(
          pageWith(
            polyfill,
            '<button>Go</button>',
            `<script>(${preparePopUp})(${isClicked})</script>`,
          ),
        );
        if (isClicked) await browser.click('button');
        await sleep(50);
        return (await logWith(browser, 'tried')).includes('opened');
      }
      assert.equal(await opens('', false), false);
      assert.equal(await opens('', true), true);
      assert.equal(await opens(script(BUNDLE), true), true);
    });
  }

  for (const options of [
    { delay: 0 },
    { delay: 10 },
    { delay: 100, animating: true },
    { delay: 500 },
  ]) {
    const page = options.animating ? 'an animating' : 'a quiet';

    it(`reaches a timeout of ${options.delay} ms on ${page} page`, async () => {
      assert.deepEqual(await allowedWith('native', options), ALL);
      assert.deepEqual(await allowedWith('ours', options), ALL);
    });
  }

  it('leaves the timers of a click in order with others, and cancellable', async () => {
    await browser.openHtml(pageWith(script(BUNDLE), '<button>Go</button>'));
    await browser.evaluate(() => {
      const copy = (name) => () => {
        getSelection().selectAllChildren(document.body);
        log.push(`${name} ${document.execCommand('copy')}`);
        queueMicrotask(() => log.push('microtask'));
      };
      document.querySelector('button').onclick = () => {
        setTimeout(copy('first'));
        clearTimeout(setTimeout(copy('cancelled')));
        setTimeout(() => log.push('after'));
        setTimeout(() => setTimeout(copy('nested'), 10), 10);
      };
    });
    await browser.click('button');
    const expected = ['first true', 'microtask', 'after', 'nested true', 'microtask'];
    await logWith(browser, 'after', 'nested true');
    // A read that arrives during the copy can finish ahead of the last microtask.
    assert.deepEqual(await browser.evaluate(() => log), expected);
  });
});
