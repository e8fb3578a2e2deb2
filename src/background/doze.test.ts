import assert from 'node:assert/strict';
import { install as installFakes } from '@sinonjs/fake-timers';
import { createRuntime, createScope, getRuntime, install, keepAwake, uninstall } from '../index.js';
import { poll } from '../poll/index.js';
import { useGlobals } from '../test-support/globals.js';
import { createPage } from '../test-support/page.js';
import { advanceBrowser } from '../testing/advance.js';
import { installVirtualTime } from '../testing/index.js';
import { createVirtualBrowser } from '../testing/virtual-browser.js';

const MINUTE = 60_000;
const after = (times, from) => times.filter((time) => time > from);

function hiddenPage(options = {}) {
  const page = createPage({ background: 'doze', ...options });
  page.hide();
  return page;
}

function chain(set, delay, onRun) {
  set(function link() {
    onRun();
    set(link, delay);
  }, delay);
}

describe('the default policy', () => {
  useGlobals(() => ({
    WebSocket: class {
      send() {}
    },
  }));
  let time;
  beforeEach(() => (time = installVirtualTime()));
  afterEach(() => time.restore());

  it('saves a debounced edit in a tab that stays hidden, and pauses frames', async () => {
    const log = [];
    setTimeout(() => log.push('saved'), 300);
    requestAnimationFrame(() => log.push('frame'));
    requestIdleCallback(() => log.push('idle'), { timeout: 1000 });
    time.hide();
    await time.advance(2000);
    assert.deepEqual(log.sort(), ['idle', 'saved']);
  });

  it('wakes the page at most once a second for a heartbeat', async () => {
    let beats = 0;
    setInterval(() => new WebSocket().send(beats++), 100);
    time.hide();
    await time.advance(MINUTE);
    assert.equal(beats, 60);
  });
});

describe('the native policy', () => {
  it('gives each timer of a hidden page a native one, and takes them back on return', async () => {
    const page = createPage({ background: 'native' });
    page.setInterval(page.mark('tick'), 2000);
    page.setTimeout(page.mark('timeout'), 2500);
    page.setTimeout(page.mark('later'), 6100);
    page.clearTimeout(page.setTimeout(page.mark('cleared'), 1000));
    page.hide();
    await page.advance(0);
    assert.equal(page.browser.agenda.size, 3);
    await page.advance(4500);
    assert.equal(page.browser.counts.task, 0);
    page.show();
    await page.advance(2000);
    assert.deepEqual(page.log, ['tick', 'timeout', 'tick', 'tick', 'later']);
    assert.deepEqual(page.times, [2000, 3000, 4000, 6000, 6100]);
    assert.equal(page.browser.agenda.size, 1);
  });

  for (const background of ['native', 'doze']) {
    it(`keeps a timeout of 2 ms ahead of one of 50 ms, under ${background}`, async () => {
      const page = hiddenPage({ background });
      page.setTimeout(page.mark('short'), 2);
      page.setTimeout(page.mark('long'), 50);
      await page.advance(1000);
      assert.deepEqual(page.log, ['short', 'long']);
    });
  }

  it('runs idle callbacks, and stops its countdowns in the back/forward cache', async () => {
    const page = hiddenPage({ background: 'native' });
    page.requestIdleCallback(page.mark('idle'));
    page.setTimeout(page.mark('timeout'), 3000);
    await page.advance(1000);
    page.browser.setPageState('cached');
    await page.advance(10_000);
    page.show();
    await page.advance(5000);
    assert.deepEqual(
      [page.log, page.times],
      [
        ['idle', 'timeout'],
        [1000, 13_000],
      ],
    );
  });
});

describe('the doze policy', () => {
  it('lets a clock run through the grace, and then wakes for it once a minute', async () => {
    const page = hiddenPage();
    page.setInterval(page.mark(), 1000);
    await page.advance(4 * MINUTE + 5000);
    assert.deepEqual(after(page.times, 59_000), [60_000, 61_000, 121_000, 181_000, 241_000]);
    assert.deepEqual(
      page.pending().map(({ policy, held }) => [policy, held]),
      [['doze', true]],
    );
  });

  it('fires all routine in one wake-up, in order of deadline, and once each on return', async () => {
    const page = hiddenPage({ grace: 0, wakeEvery: 20_000 });
    page.setInterval(page.mark('slow'), 3000);
    page.setInterval(page.mark('fast'), 1000);
    chain(page.setTimeout, 2000, page.mark('chain'));
    await page.advance(26_000);
    page.log.length = page.times.length = page.browser.counts.timer = 0;
    await page.advance(24_500);
    assert.deepEqual([page.times, page.browser.counts.timer], [[45_000, 45_000, 45_000], 1]);
    assert.deepEqual(page.log.splice(0), ['fast', 'slow', 'chain']);
    page.show();
    await page.advance(0);
    assert.deepEqual(page.log, ['fast', 'chain', 'slow']);
  });

  it('needs five runs, so that a retry and a sign-out come on time', async () => {
    const page = hiddenPage();
    chain(page.setTimeout, 20_000, page.mark('retry'));
    page.setTimeout(page.mark('sign-out'), 15 * MINUTE);
    await page.advance(15 * MINUTE);
    assert.deepEqual(page.times.slice(0, 6), [20_000, 40_000, 60_000, 80_000, 100_000, 160_000]);
    assert.equal(page.times[page.log.indexOf('sign-out')], 15 * MINUTE);
  });

  it('signs out on time when a warning sets the sign-out', async () => {
    const page = hiddenPage();
    page.setInterval(() => {}, 1000);
    page.setTimeout(() => page.setTimeout(page.mark(), MINUTE), 14 * MINUTE);
    await page.advance(60 * MINUTE);
    assert.deepEqual(page.times, [15 * MINUTE]);
  });

  it('slows a poll whose every response sets the next timer', async () => {
    const page = hiddenPage();
    const respond = (callback) => page.browser.host.setTimer(callback, 1);
    const next = () => page.setTimeout(() => (page.mark()(), respond(next)), 5000);
    next();
    await page.advance(7 * MINUTE);
    assert.equal(after(page.times, 2 * MINUTE).length, 5);
  });

  it('tells timers apart by kind, delay and text', async () => {
    const page = hiddenPage({ grace: 0 });
    const callback = page.mark();
    chain(
      (link, delay) => page.setTimeout(link.bind(null), delay),
      2000,
      () => {},
    );
    await page.advance(20_000);
    page.setTimeout(callback.bind(null), 3000);
    page.setTimeout(callback, 2000);
    const handle = page.setInterval(callback.bind(null), 2000);
    page.setTimeout(callback.bind(null), 2000);
    await page.advance(3000);
    page.clearInterval(handle);
    await page.advance(MINUTE);
    assert.deepEqual(page.times, [22_000, 22_000, 23_000, 70_000]);
  });

  it('starts the count again after a gap of two wakeEvery, and on return', async () => {
    const page = hiddenPage({ grace: 0, wakeEvery: 10_000 });
    async function runsOnTime() {
      const from = page.browser.time;
      page.times.length = 0;
      const handle = page.setInterval(page.mark(), 1000);
      await page.advance(8000);
      page.clearInterval(handle);
      return page.times.filter((time, index) => time === from + 1000 * (index + 1)).length;
    }
    assert.deepEqual([await runsOnTime(), await runsOnTime()], [5, 0]);
    await page.advance(20_000);
    assert.ok((await runsOnTime()) >= 5);
    page.show();
    page.hide();
    assert.equal(await runsOnTime(), 5);
  });

  for (const [what, start, runsAMinute] of [
    ['an interval of wakeEvery', (page, run) => page.setInterval(run, 10_000), 6],
    ['a deep chain of short timeouts', (page, run) => chain(page.setTimeout, 0, run), 60],
    [
      'brief timeouts that no chain sets',
      (page, run) =>
        chain((link, delay) => page.setTimeout(() => page.setImmediate(link), delay), 200, run),
      60,
    ],
    ['idle callbacks', (page, run) => chain((link) => page.requestIdleCallback(link), 0, run), 60],
  ]) {
    it(`never takes ${what} for routine`, async () => {
      const page = hiddenPage({ grace: 0, wakeEvery: 10_000 });
      await page.advance(3000);
      start(page, page.mark());
      await page.advance(3 * MINUTE);
      assert.equal(after(page.times, 2 * MINUTE + 3000).length, runsAMinute);
    });
  }

  it('takes a deep chain of 16 ms timeouts for routine', async () => {
    const page = hiddenPage();
    chain(page.setTimeout, 16, page.mark());
    await page.advance(5 * MINUTE);
    assert.equal(after(page.times, 2 * MINUTE).length, 3);
  });

  it('is lifted by keepAwake, and goes on afterwards', async () => {
    const page = hiddenPage({ grace: 0 });
    page.setInterval(page.mark(), 1000);
    await page.advance(10_000);
    const end = page.keepAwake();
    await page.advance(2000);
    end();
    await page.advance(MINUTE);
    assert.deepEqual(after(page.times, 5000), [10_000, 11_000, 12_000, 65_000]);
  });

  it('compares the wall clock only as it wakes for routine', async () => {
    const browser = createVirtualBrowser();
    browser.host.isVirtual = false;
    const page = createPage({ background: 'doze', grace: 0 }, browser);
    page.hide();
    page.setInterval(() => {}, 1000);
    page.schedule(page.mark(), { delay: 60 * MINUTE, clock: 'wall' });
    await page.advance(10_000);
    browser.counts.timer = 0;
    browser.timeAsleep += 120 * MINUTE;
    await page.advance(MINUTE);
    assert.deepEqual([page.times, browser.counts.timer], [[65_000], 2]);
  });

  it('holds no more records after an hour of ever new timers than a bound', async () => {
    const browser = createVirtualBrowser();
    const core = createCore(browser.host, { background: 'doze', sleepThreshold: 'auto' }, []);
    const { setTimeout } = createRuntimeOn({ core });
    const countRecords = () => {
      const { newer, older } = core.background.page.dozing.records;
      return Object.keys({ ...newer, ...older }).length;
    };
    browser.setPageState('hidden');
    for (let index = 0; index < 5000; index++) setTimeout(() => {}, 1000 + index);
    await advanceBrowser(browser, 10_000, assert.fail);
    assert.equal(countRecords(), 2000);
    for (let index = 0; index < 360; index++) {
      setTimeout(() => {}, 7000 + index);
      await advanceBrowser(browser, 10_000, assert.fail);
    }
    assert.ok(countRecords() <= 26, `${countRecords()} records`);
    browser.setPageState('visible');
    assert.equal(countRecords(), 0);
  });

  it('holds on a fake clock too', async () => {
    const clock = installFakes({ now: 0, toNotFake: ['nextTick', 'queueMicrotask'] });
    try {
      const runtime = createRuntime({ background: 'doze' });
      const times = [];
      runtime.enterBackground();
      runtime.setInterval(() => times.push(Date.now()), 7000);
      await clock.tickAsync(4 * MINUTE);
      assert.deepEqual(after(times, MINUTE), [63_000, 70_000, 130_000, 190_000]);
    } finally {
      clock.uninstall();
    }
  });

  it('refuses a wakeEvery of under a second', () => {
    assert.throws(() => createRuntime({ wakeEvery: 999 }), /wakeEvery must be .* >= 1000, not 999/);
  });
});

describe('doze, given by name', () => {
  for (const [what, start] of Object.entries({
    timer: (page, run) => page.schedule(run, { delay: 7000, repeat: true, background: 'doze' }),
    'scope whose delays vary'(page, run) {
      const { setTimeout } = page.createScope({ background: 'doze' });
      chain((link) => setTimeout(link, 6001 + page.log.length), 0, run);
    },
  })) {
    it(`makes a ${what} routine once the page has been hidden for the grace`, async () => {
      const page = hiddenPage({ background: 'pause' });
      start(page, page.mark());
      await page.advance(4 * MINUTE);
      assert.deepEqual(after(page.times, 50_000), [56_000, 120_000, 180_000, 240_000]);
    });
  }

  it('fires timers that were set at different times in the order of their deadlines', async () => {
    const page = hiddenPage();
    const { setTimeout } = page.createScope({ background: 'doze' });
    await page.advance(70_000);
    setTimeout(page.mark('later'), 50_000);
    await page.advance(10_000);
    setTimeout(page.mark('earlier'), 2000);
    await page.advance(MINUTE);
    assert.deepEqual(
      [page.log, page.times],
      [
        ['earlier', 'later'],
        [130_000, 130_000],
      ],
    );
  });

  it('does not starve a debounce that is set again and again', async () => {
    const page = hiddenPage({ grace: 0 });
    const { setTimeout } = page.createScope({ background: 'doze' });
    for (let handle, count = 0; count < 10; count++) {
      page.clearTimeout(handle);
      handle = setTimeout(page.mark(), 1000);
      await page.advance(25_000);
    }
    assert.deepEqual(page.times, [60_000, 120_000, 180_000, 240_000]);
  });

  it('lets short timeouts run', async () => {
    const page = hiddenPage({ grace: 0 });
    chain(page.createScope({ background: 'doze' }).setTimeout, 0, page.mark());
    await page.advance(10_000);
    assert.equal(page.log.length, 16);
  });
});

describe('doze in virtual time, with the page’s globals,', () => {
  let time;
  useGlobals(() => ({
    fetch: async () => 'response',
    WebSocket: class {
      send() {}
    },
  }));
  beforeEach(() => (time = installVirtualTime({ background: 'doze' })));
  afterEach(() => time.restore());

  /** Runs of a 5 s interval in the fourth hidden minute. */
  async function countRuns(work, start = (run) => setInterval(run, 5000)) {
    let runs = 0;
    start(() => (runs++, work()));
    time.hide();
    await time.advance(3 * MINUTE);
    runs = 0;
    await time.advance(MINUTE);
    return runs;
  }

  const post = () => fetch('/save', { method: 'post' });
  for (const [what, work, expected] of [
    ['a GET', () => fetch('/news'), 1],
    ['a HEAD', () => fetch(new Request('http://localhost/', { method: 'HEAD' })), 1],
    ['a POST', post, 12],
    ['a DELETE', () => fetch(new Request('http://localhost/', { method: 'DELETE' })), 12],
    ['a POST in a microtask', async () => (await fetch('/token'), post()), 12],
    ['a POST in an immediate', () => setImmediate(post), 12],
    ['a POST after a zero-delay timeout', () => setTimeout(post), 12],
    ['a send on a socket', () => new WebSocket().send('ping'), 12],
  ]) {
    it(`runs a timer that makes ${what} ${expected} times a minute`, async () => {
      assert.equal(await countRuns(work), expected);
    });
  }

  it('sees a mock of fetch that a test sets later, and leaves it as it was', async () => {
    const mock = (globalThis.fetch = async () => 'mocked');
    assert.equal(await countRuns(post), 12);
    assert.equal(await fetch('/'), 'mocked');
    time.show();
    assert.equal(fetch, mock);
  });

  it('wakes a dozing timer at its first write', async () => {
    let isDirty = false;
    assert.equal(await countRuns(() => isDirty && post()), 1);
    isDirty = true;
    await time.advance(MINUTE);
    assert.equal(getRuntime().pending()[0].held, false);
  });

  it('leaves a clock asleep beside a timer that writes', async () => {
    setInterval(post, 5000);
    assert.equal(await countRuns(() => {}), 1);
  });

  it('slows a poll, and one by POST only when it is given doze by name', async () => {
    const startPoll = (options) => (run) => poll(run, { interval: 5000, ...options });
    const runs = [0, 0, 0];
    startPoll({ interval: 4000 })(() => (runs[0]++, fetch('/news')));
    startPoll({})(() => (runs[1]++, post()));
    startPoll({ background: 'doze' })(() => (runs[2]++, post()));
    time.hide();
    await time.advance(3 * MINUTE);
    runs.fill(0);
    await time.advance(MINUTE);
    assert.deepEqual(runs, [1, 12, 1]);
  });

  it('keeps a scope under native at its pace', async () => {
    const scope = createScope({ background: 'native' });
    keepAwake()();
    assert.equal(await countRuns(Object, (run) => scope.setInterval(run, 5000)), 12);
  });
});

describe('watching for writes', () => {
  useGlobals(() => ({ fetch: async () => {} }));
  afterEach(uninstall);

  it('starts only once the policy is doze, and ends with it', () => {
    const original = fetch;
    const { host } = createVirtualBrowser();
    const states = [
      { host },
      { background: 'doze' },
      { background: 'pause' },
      { background: 'doze' },
    ];
    const seen = states.map((options) => (install(options), fetch === original));
    uninstall();
    assert.deepEqual([...seen, fetch === original], [true, false, true, false, true]);
  });
});
