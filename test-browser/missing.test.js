/* global it, log, note, errors, spied, part, nativeSleep, runEachKind */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { partScript } from './libraries/bundle.js';
import { MISSING } from './conformance/tools.js';
import { BUNDLE, EACH_KIND, SPY, logWith, pageWith, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

const OURS = script(MISSING);
const IMMEDIATE = ['clearImmediate', 'setImmediate'];
const ALL = ['cancelIdleCallback', 'clearImmediate', 'requestIdleCallback', 'setImmediate'];

const readBuilt = (url) => readFileSync(new URL(`..${url}`, import.meta.url), 'utf8');

/** In a page or a worker. */
async function useBoth() {
  const order = [];
  cancelIdleCallback(requestIdleCallback(() => order.push('cancelled')));
  clearImmediate(setImmediate(() => order.push('cleared')));
  order.push(await new Promise((resolve) => setImmediate(resolve, 'immediate')));
  const deadline = await new Promise((resolve) => requestIdleCallback(resolve));
  return [...order, deadline.didTimeout, deadline.timeRemaining() <= 50.001];
}
const BOTH_RAN = ['immediate', false, true];

inEachEngine('frame-timers/missing', (browser) => {
  const open = (...parts) => browser.openHtml(pageWith(...parts));
  const added = browser.name === 'webkit' ? ALL : IMMEDIATE;

  it('adds what the engine lacks, and changes no other global', async () => {
    await open();
    const changed = await browser.evaluate(async (src) => {
      const before = Object.getOwnPropertyDescriptors(self);
      await import(src);
      return Object.entries(Object.getOwnPropertyDescriptors(self))
        .filter(
          ([name, now]) =>
            !['value', 'get'].every((key) => Object.is(now[key], before[name]?.[key])),
        )
        .map(([name]) => name);
    }, MISSING);
    assert.deepEqual(changed.sort(), added);
  });

  it('defines properties that are lazy until they are read or written', async () => {
    await open(OURS);
    const seen = await browser.evaluate(() => {
      const isLazy = () =>
        ['setImmediate', 'clearImmediate'].map(
          (name) => 'get' in Object.getOwnPropertyDescriptor(self, name),
        );
      const atFirst = isLazy();
      self.clearImmediate = setImmediate.name;
      return [atFirst, isLazy(), clearImmediate];
    });
    assert.deepEqual(seen, [[true, true], [false, false], 'setImmediate']);
  });

  it("keeps a page's own function, but not an element of that id", async () => {
    await open('<p id="setImmediate"></p><script>clearImmediate = () => "own"</script>', OURS);
    const seen = await browser.evaluate(() => [typeof setImmediate, clearImmediate()]);
    assert.deepEqual(seen, ['function', 'own']);
  });

  it('asks nothing of the browser before its first use, or after its last', async () => {
    await open(script(SPY), OURS);
    const useOverAWhile = async () => {
      await nativeSleep(150);
      return spied.splice(0);
    };
    assert.deepEqual(await browser.evaluate(useOverAWhile), []);
    await browser.evaluate(async () => {
      await new Promise((resolve) => setImmediate(resolve));
      await new Promise((resolve) => requestIdleCallback(resolve, { timeout: 100 }));
      cancelIdleCallback(requestIdleCallback(() => {}, { timeout: 50 }));
      spied.length = 0;
    });
    assert.deepEqual(await browser.evaluate(useOverAWhile), []);
  });

  it('runs both kinds in a hidden page', async () => {
    await open(OURS);
    await browser.hide();
    assert.deepEqual(await browser.evaluate(useBoth), BOTH_RAN);
  });

  it('adds all four functions to a worker', async () => {
    const source = `importScripts('${browser.origin}${MISSING}'); (${useBoth})().then(postMessage)`;
    await open();
    const seen = await browser.evaluate(
      (url) => new Promise((resolve) => (new Worker(url).onmessage = ({ data }) => resolve(data))),
      browser.serve(source, { type: 'text/javascript' }),
    );
    assert.deepEqual(seen, BOTH_RAN);
  });

  for (const [order, first, second] of [
    ['before', MISSING, BUNDLE],
    ['after', BUNDLE, MISSING],
  ]) {
    it(`works ${order} the full bundle, with callbacks that were set between the two`, async () => {
      // One script, so that nothing can run before the second has loaded.
      const all = [
        readBuilt(first),
        `setImmediate(note('immediate')); requestIdleCallback(note('idle'));
        const handles = [setImmediate(note('cleared')), requestIdleCallback(note('cancelled'))];`,
        readBuilt(second),
        'clearImmediate(handles[0]); cancelIdleCallback(handles[1]);',
      ];
      await open(script(browser.serve(all.join('\n;'), { type: 'text/javascript' })));
      assert.deepEqual(await browser.evaluate(() => runEachKind()), EACH_KIND);
      assert.deepEqual((await logWith(browser, 'immediate', 'idle')).sort(), ['idle', 'immediate']);
      assert.deepEqual(await browser.evaluate(() => errors), []);
    });
  }

  it('reports each throw once, and runs the rest', async () => {
    await open(
      OURS,
      `<script>
      for (const set of [setImmediate, requestIdleCallback]) {
        set(() => { throw new Error('thrown') });
        set(note(set.name));
      }
    </script>`,
    );
    await logWith(browser, 'setImmediate', 'requestIdleCallback');
    const seen = await browser.evaluate(() => errors.map((message) => message.includes('thrown')));
    assert.deepEqual(seen, [true, true]);
  });

  it('goes on, in order, after the back/forward cache', async () => {
    await open(OURS);
    await browser.evaluate(() => {
      addEventListener('pageshow', () => setImmediate(note('on return')));
      addEventListener('pagehide', () => {
        setImmediate(note('on leaving'));
        requestIdleCallback(note('idle'));
      });
    });
    await browser.leave();
    await browser.back();
    const seen = await logWith(browser, 'on leaving', 'on return', 'idle');
    assert.deepEqual(
      seen.filter((entry) => entry !== 'idle'),
      ['on leaving', 'on return'],
    );
  });

  it('lets React slice a transition into immediates, and put an urgent update first', async () => {
    const count = `<script>
      const original = setImmediate;
      setImmediate = (callback) => (log.push('slice'), original(callback));
    </script>`;
    await open('<body>', OURS, count, await partScript(browser, 'react'));
    const { commits, frames } = await browser.evaluate(() =>
      part.renderTransition(200, 'interrupt'),
    );
    assert.deepEqual(commits, ['first 0', 'urgent 0', 'urgent 200']);
    assert.ok(frames >= 4, `${frames} frames`);
    assert.ok((await browser.evaluate(() => log.length)) >= 30);
  });
});
