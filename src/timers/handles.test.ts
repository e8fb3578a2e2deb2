import assert from 'node:assert/strict';
import { createPage } from '../test-support/page.js';
import { createVirtualBrowser } from '../testing/virtual-browser.js';

const PAIRS = [
  ['setTimeout', 'clearTimeout'],
  ['setImmediate', 'clearImmediate'],
  ['requestAnimationFrame', 'cancelAnimationFrame'],
  ['requestIdleCallback', 'cancelIdleCallback'],
];

describe('handles', () => {
  for (const [set, cancel] of PAIRS) {
    it(`from ${set} are cancelled by ${cancel} alone, also as a string`, async () => {
      const page = createPage();
      const kept = page[set](page.mark('kept'));
      for (const [, other] of PAIRS) if (other !== cancel) page[other](kept);
      page[cancel](String(page[set](page.mark('cancelled'))));
      for (const value of [null, undefined, 0, {}, 'text']) page[cancel](value);
      await page.advance(100);
      assert.deepEqual(page.log, ['kept']);
    });
  }

  for (const [set] of PAIRS.slice(1)) {
    it(`are not made when ${set} gets no function`, () => {
      assert.throws(() => createPage()[set]('text'), new RegExp(`TypeError.*${set}.*function`));
    });
  }

  it('that are not ours go to the native function of their kind', () => {
    const forwarded = [];
    const browser = createVirtualBrowser();
    for (const name of ['clearInterval', 'cancelAnimationFrame', 'cancelIdleCallback']) {
      browser.host[name] = (handle) => forwarded.push(`${name} ${handle}`);
    }
    const page = createPage({}, browser);
    page.clearInterval(page.setTimeout(page.mark()));
    page.clearInterval(1);
    page.cancelAnimationFrame(2);
    page.cancelIdleCallback(3);
    assert.deepEqual(forwarded, [
      'clearInterval 1',
      'cancelAnimationFrame 2',
      'cancelIdleCallback 3',
    ]);
  });
});
