import assert from 'node:assert/strict';
import { install as installFakes } from '@sinonjs/fake-timers';
import { createRuntime, createScope, getRuntime, install, keepAwake, uninstall } from '../index.js';
import { poll } from '../poll/index.js';
import { useGlobals } from '../test-support/globals.js';
import { createPage } from '../test-support/page.js';
import { installVirtualTime } from '../testing/index.js';
import { createVirtualBrowser } from '../testing/virtual-browser.js';
import { hooksOf } from '../timers/hooks.js';

const MINUTE = 60_000;
const after = (times, from) => times.filter((time) => time > from);

const unwatches = [];
afterEach(() => unwatches.splice(0).forEach((unwatch) => unwatch()));

function hiddenPage(options = {}) {
  const page = createPage({ background: 'doze', ...options });
  const { core, timing, watchOutputFor } = hooksOf(page);
  // As an install does for the page's own runtime.
  unwatches.push(watchOutputFor(core.context));
  timing();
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
        [0, 13_000],
      ],
    );
  });
});

describe('the doze policy', () => {
  it('lets a clock run through the grace, and then wakes for it once a minute', async () => {
    const page = hiddenPage();
    page.setInterval(page.mark(), 1000);
    await page.advance(4 * MINUTE + 5000);
    assert.deepEqual(after(page.times, 59_000), [60_000, 61_000, 120_000, 180_000, 240_000]);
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
    assert.deepEqual([page.times, page.browser.counts.timer], [[40_000, 40_000, 40_000], 1]);
    assert.deepEqual(page.log.splice(0), ['fast', 'chain', 'slow']);
    page.show();
    await page.advance(0);
    assert.deepEqual(page.log, ['fast', 'chain', 'slow']);
  });

  it('needs five runs, so that a retry and a sign-out come on time', async () => {
    const page = hiddenPage();
    chain(page.setTimeout, 20_000, page.mark('retry'));
    page.setTimeout(page.mark('sign-out'), 15 * MINUTE);
    await page.advance(15 * MINUTE);
    assert.deepEqual(page.times.slice(0, 6), [20_000, 40_000, 60_000, 80_000, 100_000, 120_000]);
    assert.equal(page.times[page.log.indexOf('sign-out')], 15 * MINUTE);
  });

  it('signs out on time when a warning sets the sign-out', async () => {
    const page = hiddenPage();
    page.setInterval(() => {}, 1000);
    page.setTimeout(() => page.setTimeout(page.mark(), MINUTE), 14 * MINUTE);
    await page.advance(60 * MINUTE);
    assert.deepEqual(page.times, [15 * MINUTE]);
  });

  for (const [what, start, runsAMinute] of [
    ['an interval of wakeEvery', (page, run) => page.setInterval(run, 10_000), 6],
    ['a deep chain of short timeouts', (page, run) => chain(page.setTimeout, 0, run), 60],
  ]) {
    it(`never takes ${what} for routine`, async () => {
      const page = hiddenPage({ grace: 0, wakeEvery: 10_000 });
      await page.advance(3000);
      start(page, page.mark());
      await page.advance(3 * MINUTE);
      assert.equal(after(page.times, 2 * MINUTE + 3000).length, runsAMinute);
    });
  }

  it('starts the count again on return', async () => {
    const page = hiddenPage({ grace: 0 });
    page.setInterval(page.mark(), 1000);
    await page.advance(10_000);
    page.show();
    page.hide();
    await page.advance(10_000);
    assert.deepEqual(after(page.times, 5000), [10_000, 11_000, 12_000, 13_000, 14_000]);
  });

  it('slows a poll whose delay varies, beside 1,500 intervals that differ in theirs', async () => {
    const page = hiddenPage({ grace: 0 });
    for (let count = 0; count < 1500; count++) page.setInterval(() => {}, 30_000 + count);
    chain((link) => page.setTimeout(link, 8000 + 1000 * (page.log.length % 5)), 0, page.mark());
    await page.advance(3 * MINUTE);
    assert.deepEqual(after(page.times, MINUTE), [120_000, 180_000]);
  }).timeout(20_000);

  it('does not guess in a runtime that sees no writes', async () => {
    const page = createPage({ background: 'doze' });
    page.setInterval(page.mark(), 10_000);
    page.hide();
    await page.advance(4 * MINUTE);
    assert.equal(page.log.length, 24);
  });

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
    assert.deepEqual(after(page.times, 5000), [10_000, 11_000, 12_000, 60_000]);
  });

  it('holds on a fake clock too', async () => {
    const clock = installFakes({ now: 0, toNotFake: ['nextTick', 'queueMicrotask'] });
    try {
      const runtime = createRuntime();
      const times = [];
      runtime.enterBackground();
      runtime.schedule(() => times.push(Date.now()), {
        delay: 7000,
        repeat: true,
        background: 'doze',
      });
      await clock.tickAsync(4 * MINUTE);
      assert.deepEqual(after(times, MINUTE), [120_000, 180_000, 240_000]);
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
        [120_000, 120_000],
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

  it('spares a brief timeout that continues nothing, such as a batch of mutations', async () => {
    const page = hiddenPage();
    await page.advance(80_000);
    page.createScope({ background: 'doze' }).setTimeout(page.mark(), 10);
    await page.advance(1000);
    assert.deepEqual(page.times, [81_000]);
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
    // A response comes in a task of its own, which no timer of ours has started.
    fetch: () => new Promise((resolve) => time.postTask(() => resolve('response'))),
    fetchLater() {},
    Storage: class {
      setItem() {}
      removeItem() {}
    },
    localStorage: undefined,
    document: Object.assign(new EventTarget(), {
      title: '',
      createEvent: () => Object.assign(new Event('visibilitychange'), { initEvent() {} }),
    }),
    WebSocket: class {
      send() {}
    },
  }));
  beforeEach(() => {
    globalThis.localStorage = new Storage();
    time = installVirtualTime({ background: 'doze' });
  });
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
    ['a POST in a microtask', async () => (await undefined, post()), 12],
    ['a POST after a response', async () => (await fetch('/token'), post()), 12],
    ['a POST after a brief timeout', () => setTimeout(post, 5), 12],
    ['a deferred request', () => fetchLater('/'), 12],
    ['a removal from storage', () => localStorage.removeItem('a'), 12],
    ['a new title', () => (document.title = `${Date.now()}`), 12],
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

  it('slows a poll whose every response sets the next timer', async () => {
    const start = (run) => setTimeout(() => run().then(() => start(run)), 5000);
    assert.equal(await countRuns(() => fetch('/news'), start), 1);
  });

  for (const [what, wait] of Object.entries({
    'the same helper': (callback) =>
      new Promise((resolve) => setTimeout(resolve, 5000)).then(callback),
    'a bound function': (callback) => setTimeout(callback.bind(null), 5000),
  })) {
    it(`does not take a one-off wait through ${what} for the poll that it looks like`, async () => {
      const start = (run) => wait(() => (run(), start(run)));
      assert.equal(await countRuns(Object, start), 1);
      let isSaved = false;
      await time.advance(10_000);
      wait(() => (isSaved = true));
      await time.advance(5000);
      assert.ok(isSaved);
    });

    it(`does not hold a one-off wait through ${what} that the poll itself begins`, async () => {
      const savedAt = [];
      const save = () => savedAt.push(time.now());
      let mustSave = false;
      const start = (run) => wait(() => (run(), start(run)));
      await countRuns(() => mustSave && wait(save), start);
      mustSave = true;
      await time.advance(MINUTE + 5000);
      assert.equal(savedAt[0], 5 * MINUTE + 5000);
    });
  }

  it('slows a poll() with no guess, though it is by POST', async () => {
    assert.equal(await countRuns(post, (run) => poll(run, { interval: 5000 })), 1);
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
