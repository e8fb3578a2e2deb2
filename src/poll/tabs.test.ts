/* global channels, fire, held, reported */
import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { captureConsole, createPage } from '../test-support/page.js';
import { useGlobals } from '../test-support/globals.js';
import { startPoll, tabGlobals } from '../test-support/poll.js';

describe('a shared poll', () => {
  useGlobals(tabGlobals);
  let page;
  let requests;
  beforeEach(() => {
    [page, requests] = [createPage(), 0];
    mock.method(Date, 'now', page.browser.host.wallNow);
  });
  afterEach(() => mock.restoreAll());

  const answer = () => page.sleep(100).then(() => ++requests);
  const openTab = (task = answer, options?) =>
    startPoll(task, { shared: 'news', user: null, ...options }, createPage({}, page.browser));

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

  for (const [whose, ofPage, ofPoll] of [
    ["the page's", { background: 'doze' }, {}],
    ['its own', {}, { background: 'doze' }],
  ]) {
    it(`makes one run a minute among ten tabs that were hidden one by one, under ${whose} doze`, async () => {
      const options = { shared: 'news', user: null, interval: 5000, ...ofPoll };
      const tabs = Array.from({ length: 10 }, () =>
        startPoll(answer, options, createPage(ofPage, page.browser)),
      );
      for (const tab of tabs) {
        await page.advance(7000);
        tab.page.enterBackground();
      }
      await page.advance(70_000);
      const before = requests;
      await page.advance(10 * 60_000);
      assert.equal(requests - before, 10);
      for (const { values } of tabs) assert.equal(values.at(-1), requests);
    });
  }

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

  it('shares only among the tabs of one name and one user', async () => {
    const owners = [
      ...['ada', 'bob', 7, '7', 0, null, 'null', 'a b'].map((user) => ({ shared: 'news', user })),
      { shared: 'news a', user: 'b' },
    ];
    const openAll = () => owners.map((owner, index) => openTab(() => index, owner));
    const early = openAll();
    await page.advance(500);
    const late = openAll();
    await page.advance(1000);
    for (const tabs of [early, late]) {
      assert.deepEqual(
        tabs.map(({ values }) => values),
        owners.map((_, index) => [index, index]),
      );
    }
    assert.equal([...early, ...late].flatMap(({ starts }) => starts).length, 2 * owners.length);
  });

  it('polls alone, with one warning, when it is given no user', async () => {
    const others = openTab(() => 'everyone');
    let alone;
    const warnings = await captureConsole('warn', () => {
      alone = openTab(() => 'mine', { user: undefined });
      return page.advance(1500);
    });
    assert.deepEqual(alone.values, ['mine', 'mine']);
    assert.deepEqual(others.values, ['everyone', 'everyone']);
    assert.deepEqual([warnings.length, channels.size], [1, 1]);
    assert.match(warnings[0], /"news" has no `user`/);
  });

  for (const [how, background, age] of [
    ['was paused', 'pause', () => page.advance(5000)],
    ['was frozen with time left', 'freeze', () => page.advance(5000)],
    ['slept with the computer', 'auto', () => (page.browser.timeAsleep += 5000)],
    ['had its clock set back', 'auto', () => (page.browser.timeAsleep -= 5000)],
  ]) {
    it(`makes a new tab run at once, and gives it no old value, if the other ${how}`, async () => {
      const first = openTab(answer, { background });
      await page.advance(400);
      first.page.enterBackground();
      await age();
      const late = openTab();
      await page.advance(400);
      assert.deepEqual([late.values, first.values], [[2], [1, 2]]);
    });
  }

  it("judges a value's age by the new tab's own interval", async () => {
    openTab(answer, { interval: 60_000 });
    await page.advance(5000);
    const late = openTab();
    await page.advance(400);
    assert.deepEqual(late.values, [2]);
  });

  it('lets a new tab wait for the run under way, when the last value is too old', async () => {
    const first = openTab(() => page.sleep(800).then(() => ++requests));
    await page.advance(2200);
    const late = openTab();
    await page.advance(800);
    assert.deepEqual([first.values, late.values, late.starts], [[1, 2], [2], []]);
  });

  it('does not hold the first run of a hidden new tab that was given no value', async () => {
    const options = { background: 'pause' };
    const first = openTab(answer, options);
    await page.advance(400);
    first.page.enterBackground();
    await page.advance(5000);
    const late = openTab(answer, options);
    late.page.enterBackground();
    await page.advance(10_000);
    assert.deepEqual(late.values, [2]);
  });

  for (const [who, isClosed] of [
    ['the tab that failed', false],
    ['a tab that heard of it', true],
  ]) {
    it(`gives a new tab no value from before a failure, through ${who}`, async () => {
      const options = { interval: 60_000 };
      const sick = openTab((run) => (run > 1 ? assert.fail('signed out') : 'before'), options);
      await page.advance(500);
      if (isClosed) openTab(answer, options);
      await page.advance(500);
      sick.refresh();
      await page.advance(500);
      if (isClosed) sick.stop();
      const late = openTab(() => 'after', options);
      await page.advance(400);
      assert.deepEqual(late.values, ['after']);
    });
  }

  it('gives a new tab no value from before a time when it could not hear of a failure', async () => {
    openTab(answer, { interval: 60_000 });
    await page.advance(500);
    fire('freeze');
    fire('resume');
    const late = openTab(answer, { interval: 60_000 });
    await page.advance(400);
    assert.deepEqual(late.values, [2]);
  });

  it("makes a new tab wait for the server's retryAfter", async () => {
    const busy = openTab(() => Promise.reject({ retryAfter: 5000 }));
    await page.advance(500);
    const late = openTab();
    await page.advance(0);
    busy.stop();
    await page.advance(5000);
    assert.deepEqual(late.starts, [5300]);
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
      const result = { value: 2, round, at: Date.now() };
      onmessage({ data: { key: name, round, failures: 0, delay: 1000, result } });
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

  it("ignores the page's own events that have a lifecycle event's name", () => {
    openTab();
    fire('freeze', false);
    assert.equal(channels.size, 1);
  });

  for (const [how, sick] of [
    ['fails', () => assert.fail('signed out')],
    ['hangs', () => new Promise(() => {})],
  ]) {
    it(`gives a healthy tab a value each interval beside two whose task always ${how}`, async () => {
      const options = { timeout: 300 };
      const [, , healthy] = [
        openTab(sick, options),
        openTab(sick, options),
        openTab(answer, options),
      ];
      await page.advance(30_000);
      assert.ok(healthy.values.length >= 19, `${healthy.values.length}`);
    });
  }

  it('passes a tab that hangs with no timeout, in the end', async () => {
    const [, healthy] = [openTab(() => new Promise(() => {})), openTab()];
    await page.advance(40_000);
    assert.ok(healthy.values.length >= 8, `${healthy.values.length}`);
  });

  it('is not put off by a tab that fails at each of its many refreshes', async () => {
    const [healthy, sick] = [openTab(), openTab(() => assert.fail('signed out'))];
    for (let count = 0; count < 40; count++)
      await page.advance(500).then(() => void sick.refresh());
    assert.ok(healthy.values.length >= 15, `${healthy.values.length}`);
  });

  it("answers a restart with a run of its own, and not with another tab's earlier one", async () => {
    let stored = 'old';
    const read = async (_, __, seen = stored) => page.sleep(100).then(() => seen);
    const [first, second] = [openTab(read), openTab(read)];
    await page.advance(300);
    stored = 'new';
    const answered = second.refresh({ restart: true });
    await page.advance(200);
    assert.deepEqual([await answered, second.values, first.values.at(-1)], ['new', ['new'], 'new']);
  });

  it('answers two restarts of the same millisecond with two runs', async () => {
    let stored = 0;
    const read = async (_, __, seen = stored) => page.sleep(100).then(() => seen);
    const answers = [];
    for (const tab of [openTab(read), openTab(read)]) {
      stored++;
      answers.push(tab.refresh({ restart: true }));
      await page.advance(0);
    }
    await page.advance(1000);
    assert.deepEqual(await Promise.all(answers), [1, 2]);
  });

  it("keeps one tab's changes to a value, and its interval, from the others", async () => {
    const spoil = (value) => void (value.list = () => {});
    openTab(() => ({ list: [1] }), { onValue: spoil, interval: (value) => (spoil(value), false) });
    const second = openTab();
    await page.advance(500);
    const late = openTab();
    await page.advance(1200);
    assert.deepEqual(
      [second.values, late.values, reported],
      [[{ list: [1] }, 1], [{ list: [1] }, 1], []],
    );
  });

  it('stops in every tab when the interval is false, and gives a new tab the last value', async () => {
    const options = { interval: (count) => count !== 2 && 1000 };
    const first = openTab(answer, options);
    await page.advance(5000);
    const late = openTab(answer, options);
    await page.advance(5000);
    assert.deepEqual([first.values, late.values, requests], [[1, 2], [2], 2]);
  });

  const refuse = () => Promise.reject(new Error('opaque origin'));
  function block() {
    throw new Error('The operation is insecure.');
  }
  for (const [where, spoil] of Object.entries({
    'locks are missing': () => (navigator.locks = undefined),
    'locks are null': () => (navigator.locks = null),
    'locks are refused': () => (navigator.locks = { request: refuse, query: refuse }),
    'locks throw': () => (navigator.locks = { request: block }),
    'channels are missing': () => (globalThis.BroadcastChannel = undefined),
    'channels are refused': () => (globalThis.BroadcastChannel = block),
  })) {
    it(`polls alone, with one warning, where ${where}`, async () => {
      spoil();
      const warnings = await captureConsole('warn', () => (openTab(), page.advance(2000)));
      assert.deepEqual([requests, warnings.length], [2, 1]);
      assert.match(warnings[0], /no Web Locks/);
    });
  }
});
