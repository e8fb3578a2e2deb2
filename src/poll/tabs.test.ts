/* global channels, fire, held, reported */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { captureConsole, createPage } from '../test-support/page.js';
import { useGlobals } from '../test-support/globals.js';
import { startPoll, windowGlobals } from '../test-support/poll.js';

/** Locks and channels that answer in a microtask. `test-browser/poll.test.js` has the real ones. */
function tabGlobals() {
  const held = new Set();
  const channels = new Set();
  async function request(name, { signal }, callback) {
    await undefined;
    if (held.has(name)) await once(signal, 'abort').then(() => signal.throwIfAborted());
    held.add(name);
    await callback({});
    held.delete(name);
  }
  class BroadcastChannel {
    constructor(readonly name) {
      channels.add(this);
    }
    postMessage(message) {
      const data = structuredClone(message);
      for (const other of channels) {
        if (other !== this && other.name === this.name)
          queueMicrotask(() => other.onmessage({ data }));
      }
    }
    close() {
      channels.delete(this);
    }
  }
  return {
    ...windowGlobals(),
    held,
    channels,
    BroadcastChannel,
    navigator: { locks: { request, query: async () => {} } },
  };
}

describe('a shared poll', () => {
  useGlobals(tabGlobals);
  let page;
  let requests;
  beforeEach(() => ([page, requests] = [createPage(), 0]));

  const answer = () => page.sleep(100).then(() => ++requests);
  const openTab = (task = answer, options?) =>
    startPoll(task, { shared: 'news', ...options }, createPage({}, page.browser));

  it('makes one run an interval, gives every tab each value, and holds no lock between', async () => {
    const tabs = [openTab(), openTab(), openTab()];
    const other = openTab(() => 'other', { shared: 'other' });
    await page.advance(3000);
    assert.deepEqual(
      tabs.map(({ values }) => values),
      Array(3).fill([1, 2, 3]),
    );
    assert.deepEqual([other.values.length, held.size], [3, 0]);
  });

  it('gives a new tab the last value, and a fresh one if it refreshes', async () => {
    openTab();
    await page.advance(500);
    const late = openTab();
    await page.advance(500);
    assert.deepEqual([late.values, late.starts], [[1], []]);
    const fresh = openTab().refresh();
    await page.advance(200);
    assert.equal(await fresh, 2);
  });

  it("answers a refresh with another tab's run, which it joins", async () => {
    const [first, second] = [openTab(), openTab()];
    await page.advance(300);
    const joined = second.refresh();
    await page.advance(500);
    assert.deepEqual([await joined, first.starts.length + second.starts.length], [1, 1]);
  });

  it('backs off in all tabs together', async () => {
    const tabs = [1, 2, 3].map(() => openTab(() => assert.fail('down')));
    await page.advance(6300);
    assert.equal(tabs.flatMap(({ starts }) => starts).length, 3);
  });

  it('passes a tab that hangs after its timeout, once, and ignores what it says later', async () => {
    let wake;
    const hung = openTab(() => new Promise((resolve) => (wake = resolve)), { timeout: 2000 });
    const tabs = [1, 2].map(() => openTab(answer, { timeout: 2000 }));
    await page.advance(300);
    hung.page.dispose();
    [...channels][0].onmessage = () => {};
    await page.advance(3300);
    wake('stale');
    await page.advance(10);
    assert.deepEqual(
      tabs.map(({ values }) => values),
      Array(2).fill([1, 2]),
    );
  });

  it('lets go of its lock and its channel while the page is frozen or cached', async () => {
    const { values } = openTab();
    await page.advance(300);
    for (const [leave, back] of [
      ['pagehide', 'pageshow'],
      ['freeze', 'resume'],
    ]) {
      fire(leave);
      await page.advance(0);
      assert.deepEqual([held.size, channels.size], [0, 0]);
      fire(back);
      assert.equal(channels.size, 1);
    }
    await page.advance(400);
    assert.deepEqual(values, [2]);
  });

  it('lets go of the lock of its last run, however often the other tabs send news', async () => {
    const { values } = openTab();
    const [{ name, onmessage }] = channels;
    await page.advance(360);
    assert.deepEqual([values, held.size], [[1], 1]);
    // In a hidden tab, news can come more often than a throttled timer does.
    for (let round = Date.now() + 1, left = 10; left > 0; round++, left--) {
      onmessage({ data: { key: name, round, failures: 0, delay: 1000, result: { value: 2 } } });
      await page.advance(20);
    }
    assert.deepEqual([values.length, held.size], [11, 0]);
  });

  it('ignores messages that are not its own', async () => {
    const { values } = openTab();
    const [{ name, onmessage }] = channels;
    const plan = { round: 9, failures: 0, delay: 1e9, result: { value: 'forged' } };
    for (const data of [null, 'hello', 7, plan, { ...plan, key: name, round: NaN }])
      onmessage({ data });
    await page.advance(1500);
    assert.deepEqual([values, reported], [[1, 2], []]);
  });

  it('names a value that cannot be cloned, and then each tab gets its own', async () => {
    const tabs = [1, 2].map(() => openTab(() => answer));
    await page.advance(1900);
    assert.deepEqual(
      tabs.map(({ values }) => values.length),
      [2, 2],
    );
    assert.match(reported[0].message, /the value of "news" cannot be cloned/);
  });

  const refuse = () => Promise.reject(new Error('opaque origin'));
  for (const [where, locks] of [
    ['are missing', undefined],
    ['are refused', { request: refuse, query: refuse }],
  ]) {
    it(`polls alone, with one warning, where locks ${where}`, async () => {
      navigator.locks = locks;
      const warnings = await captureConsole('warn', () => (openTab(), page.advance(2000)));
      assert.deepEqual([requests, warnings.length], [2, 1]);
      assert.match(warnings[0], /no Web Locks/);
    });
  }
});
