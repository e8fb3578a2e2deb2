import assert from 'node:assert/strict';
import { install as installFakes } from '@sinonjs/fake-timers';
import { createRuntime, getRuntime, install, uninstall } from '../index.js';
import { KEY } from '../install/installation.js';
import { createPage } from '../test-support/page.js';
import { createVirtualHost } from '../testing/index.js';

describe('a grace', () => {
  function hiddenPage(options = {}) {
    const page = createPage({ background: 'pause', grace: 5000, ...options });
    page.hide();
    return page;
  }

  it('runs what is due before its end, holds the rest, and then wakes no more', async () => {
    const page = createPage({ background: 'pause', grace: 5000 });
    await page.advance(1000);
    for (const delay of [2000, 4999, 5000]) page.setTimeout(page.mark(delay), delay);
    page.setInterval(page.mark('tick'), 2000);
    page.hide();
    await page.advance(5000);
    assert.deepEqual(page.log, [2000, 'tick', 'tick', 4999]);
    assert.equal(page.browser.agenda.size, 0);
    assert.deepEqual(
      page.pending().map(({ held }) => held),
      [true, true],
    );
    page.show();
    await page.advance(1000);
    assert.deepEqual(page.log.slice(4), [5000, 'tick']);
  });

  it('starts anew for a timer that something other than a timer sets, and for that one alone', async () => {
    const page = hiddenPage();
    page.setInterval(page.mark('clock'), 4000);
    await page.advance(60_000);
    page.setTimeout(() => page.setTimeout(page.mark('retry'), 2000), 2000);
    await page.advance(60_000);
    assert.deepEqual(
      [page.log, page.times],
      [
        ['clock', 'retry'],
        [4000, 64_000],
      ],
    );
  });

  it('starts anew each time that the page is hidden', async () => {
    const page = hiddenPage();
    page.setInterval(page.mark(), 2000);
    await page.advance(10_000);
    page.show();
    await page.advance(0);
    page.hide();
    await page.advance(60_000);
    assert.deepEqual(page.times, [2000, 4000, 10_000, 12_000, 14_000]);
  });

  const wait = (set, ...args) => new Promise((resolve) => set(resolve, ...args));
  for (const [name, link] of Object.entries({
    timeouts: (page) => wait(page.setTimeout, 1000),
    sleeps: (page) => page.sleep(1000),
    'zero-delay timeouts': (page) => wait(page.setTimeout),
    'timeouts and immediates': (page) => wait(page.setImmediate).then(() => page.sleep(1000)),
    'idle callbacks': (page) => wait(page.requestIdleCallback),
    'timeouts and timers that run': (page) =>
      page.sleep(10, { background: 'run' }).then(() => page.sleep(990)),
  })) {
    it(`is not renewed by an endless chain of ${name}`, async () => {
      const page = hiddenPage();
      (async () => {
        for (;;) page.mark()(await link(page));
      })();
      await page.advance(60_000);
      assert.ok(page.times.length >= 4 && page.times.at(-1) <= 6000, `${page.times}`);
      assert.equal(page.browser.agenda.size, 0);
    });
  }

  it('touches neither a timer with a policy of its own, nor a page that freezes', async () => {
    const pages = [hiddenPage(), hiddenPage({ background: 'freeze' })];
    pages[0].schedule(pages[0].mark(), { delay: 100, background: 'pause' });
    pages[1].setTimeout(pages[1].mark(), 100);
    for (const page of pages) await page.advance(10_000);
    assert.deepEqual(
      pages.flatMap(({ log }) => log),
      [],
    );
  });

  it('can be given and taken away while the page is hidden', async () => {
    const host = createVirtualHost();
    const times = [];
    install({ host, background: 'pause' });
    try {
      getRuntime().setInterval(() => times.push(host.now()), 1000);
      host.hide();
      install({ grace: 60_000 });
      await host.advance(2000);
      install({ grace: 0 });
      await host.advance(5000);
    } finally {
      uninstall();
      // Virtual time in a later test would take these options.
      delete globalThis[KEY];
    }
    assert.deepEqual(times, [1000, 2000]);
  });

  it('holds on a fake clock too', async () => {
    const clock = installFakes({ toNotFake: ['nextTick', 'queueMicrotask'] });
    try {
      const runtime = createRuntime({ background: 'pause', grace: 5000 });
      let links = 0;
      runtime.enterBackground();
      (async () => {
        for (;;) links += (await runtime.sleep(1000)) ?? 1;
      })();
      await clock.tickAsync(60_000);
      assert.equal(links, 4);
    } finally {
      clock.uninstall();
    }
  });

  it('is a reason to be awake until its last timer has run', async () => {
    const page = hiddenPage();
    const reasons = [];
    page.trace(({ awake, time }) => reasons.push(`${time} ${awake}`));
    page.setTimeout(() => {}, 1000);
    await page.advance(2000);
    assert.deepEqual([reasons.includes('0 grace'), reasons.at(-1)], [true, '1000 ']);
  });
});
