import assert from 'node:assert/strict';
import { createPage } from './test-support/page.js';
import { createVirtualBrowser } from './testing/virtual-browser.js';

function setEachKind(page) {
  return [
    page.setTimeout(page.mark(), 100),
    page.setInterval(page.mark(), 30),
    page.schedule(page.mark(), { delay: 500, background: 'run', label: 'heartbeat' }),
    page.setImmediate(page.mark()),
    page.requestAnimationFrame(page.mark()),
    page.requestIdleCallback(page.mark(), { timeout: 50 }),
  ];
}

describe('pending', () => {
  it('lists every kind as plain data, oldest first', () => {
    const page = createPage({ background: 'pause' });
    const handles = setEachKind(page);
    page.block(10);
    const expected = [
      ['timeout', 90],
      ['interval', 20],
      ['timeout', 490, 'run', 'heartbeat'],
      ['immediate', 0],
      ['animationFrame', 0],
      ['idleCallback', 0],
    ].map(([kind, timeLeft, policy = 'pause', label], index) => {
      const period = kind === 'interval' ? 30 : undefined;
      const rest = { held: false, period, age: 10, name: '', origin: undefined };
      return { handle: handles[index], kind, timeLeft, policy, label, ...rest };
    });
    assert.deepEqual(page.pending(), expected);
  });

  it('lists only intervals once everything has fired', async () => {
    const page = createPage();
    setEachKind(page);
    await page.advance(1000);
    assert.deepEqual(
      page.pending().map(({ kind }) => kind),
      ['interval'],
    );
  });

  it("shows a frozen timer's time left standing still", async () => {
    const page = createPage({ background: 'freeze' });
    page.setTimeout(page.mark(), 100);
    await page.advance(40);
    page.hide();
    await page.advance(5000);
    assert.equal(page.pending()[0].timeLeft, 60);
  });

  it("starts each origin at the caller's line, in dev mode", () => {
    const page = createPage({ dev: true });
    setEachKind(page);
    (function nap() {
      page.sleep(10);
    })();
    const callers = page.pending().map(({ origin }) => /at (\w+)/.exec(origin)[1]);
    assert.deepEqual(callers, [...Array(6).fill('setEachKind'), 'nap']);
  });
});

describe('dispose', () => {
  function createWatchedPage() {
    const browser = createVirtualBrowser();
    const open = new Set();
    for (const name of ['watchPage', 'openTasks', 'openFrameTurns', 'openWorkerClock']) {
      const original = browser.host[name];
      browser.host[name] = (...args) => {
        const resource = original(...args);
        const close = () => (open.delete(name), (resource.close ?? resource)());
        open.add(name);
        return resource.close ? { ...resource, close } : close;
      };
    }
    return { ...createPage({ sleepThreshold: 50 }, browser), open };
  }

  it('cancels everything and releases all that it holds', async () => {
    const page = createWatchedPage();
    setEachKind(page);
    page.observeFrames(page.mark());
    await page.advance(1);
    page.hide();
    await page.advance(1);
    page.show();
    assert.equal(page.open.size, 2);
    page.log.length = 0;
    page.dispose();
    await page.advance(0);
    assert.deepEqual([page.open.size, page.browser.agenda.size, page.pending()], [0, 0, []]);
    await page.advance(1000);
    assert.deepEqual(page.log, []);
  });

  it('works from inside a batch', async () => {
    const page = createWatchedPage();
    page.setTimeout(page.dispose);
    page.setTimeout(page.mark());
    await page.advance(10);
    assert.deepEqual([page.log, page.open.size], [[], 0]);
  });

  it('leaves a runtime that works, and knows of the page, when it is used again', async () => {
    const page = createPage({ background: 'pause', sleepThreshold: 50 });
    page.dispose();
    page.hide();
    page.setTimeout(page.mark(), 10);
    await page.advance(2000);
    page.show();
    await page.advance(20);
    assert.deepEqual(page.times, [2000]);
  });
});
