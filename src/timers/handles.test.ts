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

describe('a timeout that a saved native function has cleared', () => {
  it('is forgotten once timeouts that are minutes later have rung', async () => {
    const browser = createVirtualBrowser();
    const page = createPage({}, browser);
    for (let count = 0; count < 1000; count++) {
      browser.host.clearTimeout(page.setTimeout(page.mark('cleared'), 100));
      page.setTimeout(() => {}, 10_000);
      await page.advance(10_000);
    }
    assert.ok(page.pending().length < 100, `${page.pending().length} are kept`);
    assert.deepEqual(page.log, []);
  });
});

describe('a timeout that is minutes overdue as the page sets many more', () => {
  function stall(page) {
    page.block(180_000);
    for (let count = 0; count < 100; count++) page.setTimeout(() => {}, 5000);
  }

  it('can be cancelled by an earlier timer in the queue', async () => {
    const page = createPage();
    const handle = page.setTimeout(page.mark('cancelled'), 200);
    page.schedule(() => {}, { delay: 190, tolerance: 0.5 });
    page.schedule(() => page.clearTimeout(handle), { delay: 195, tolerance: 0.5 });
    await page.advance(0);
    stall(page);
    await page.advance(100);
    assert.deepEqual(page.log, []);
  });

  it('fires on return if it is then held', async () => {
    const page = createPage({ background: 'pause' });
    page.setTimeout(page.mark('held'), 200);
    stall(page);
    page.hide();
    await page.advance(2000);
    page.show();
    await page.advance(100);
    assert.deepEqual(page.log, ['held']);
  });

  it('can be cancelled after a system sleep has made it so', async () => {
    const page = createPage();
    page.hide();
    const handle = page.schedule(page.mark('cancelled'), { delay: 5000, clock: 'wall' });
    await page.advance(100);
    page.browser.timeAsleep += 3_600_000;
    page.hide();
    page.setTimeout(() => [stall(page), page.clearTimeout(handle)]);
    await page.advance(2000);
    assert.deepEqual(page.log, []);
  });

  it('ends with its scope', async () => {
    const page = createPage();
    const scope = page.createScope();
    scope.setTimeout(page.mark('disposed'), 200);
    stall(page);
    scope.dispose();
    await page.advance(100);
    assert.deepEqual(page.log, []);
  });
});
