import assert from 'node:assert/strict';
import { install as installFakes } from '@sinonjs/fake-timers';
import { createRuntime, createScope, getRuntime } from '../index.js';
import { useGlobals } from '../test-support/globals.js';
import { captureConsole } from '../test-support/page.js';
import { installVirtualTime } from '../testing/index.js';

function createDocument() {
  class PageEvent extends Event {
    initEvent() {}
  }
  const createEvent = () => new PageEvent('visibilitychange');
  return Object.assign(new EventTarget(), { createEvent, visibilityState: 'visible' });
}

describe('on return', () => {
  let time, log;
  const note = (name) => () => void log.push(name);
  useGlobals(() => ({ document: createDocument() }));

  function start(options = {}) {
    time = installVirtualTime(options);
    log = [];
    document.addEventListener('visibilitychange', () => document.hidden || log.push('listener'));
  }

  async function stayAway(ms) {
    time.hide();
    await time.advance(ms);
    log.length = 0;
  }

  afterEach(() => time?.restore());

  it('overdue timers fire before the listeners, once and in order', async () => {
    start();
    setTimeout(note('second'), 2000);
    setInterval(() => (log.push('first'), void Promise.resolve().then(note('microtask'))), 1000);
    setTimeout(note('not due'), 9000);
    await stayAway(5500);
    setTimeout(note('short'));
    time.show();
    assert.deepEqual(log, ['first', 'second', 'listener']);
    await time.advance(0);
    assert.deepEqual(log.slice(3), ['microtask', 'short']);
  });

  it('routine that has dozed does so too', async () => {
    start({ background: 'doze' });
    setInterval(note('tick'), 1000);
    await stayAway(100_000);
    time.show();
    assert.deepEqual(log, ['tick', 'listener']);
  });

  it('a timer that the browser has merely slowed comes afterwards, as without us', async () => {
    start({ background: 'native' });
    setTimeout(note('timeout'), 100);
    await stayAway(500);
    time.show();
    await time.advance(0);
    assert.deepEqual(log, ['listener', 'timeout']);
  });

  it('a callback can still cancel or pause a later one, and what it sets is ordinary', async () => {
    start();
    const scope = createScope();
    const handle = setTimeout(note('cancelled'), 20);
    scope.setTimeout(note('paused'), 30);
    setTimeout(() => (clearTimeout(handle), scope.pause(), setTimeout(note('new'))), 10);
    setTimeout(note('last'), 40);
    await stayAway(1000);
    time.show();
    await time.advance(0);
    assert.deepEqual(log, ['last', 'listener', 'new']);
  });

  /** Calls back as the page returns. */
  const onReturn = (listener) =>
    document.addEventListener('visibilitychange', () => document.hidden || listener());

  for (const background of ['native', 'pause', 'doze']) {
    for (const [how, restart] of Object.entries({
      'asks again at once': (poll) => void poll(),
      'sets its timeout again': (poll) => setTimeout(poll, 5000),
    })) {
      it(`a listener that cancels a poll and ${how} leaves one poll, under ${background}`, async () => {
        start({ background });
        let handle;
        async function poll() {
          log.push('request');
          await new Promise((resolve) => setTimeout(resolve, 3));
          handle = setTimeout(poll, 5000);
        }
        onReturn(() => {
          clearTimeout(handle);
          handle = restart(poll) ?? handle;
        });
        void poll();
        for (let count = 0; count < 5; count++) {
          await stayAway(152_500);
          time.show();
          await time.advance(2000);
        }
        log.length = 0;
        await time.advance(60_000);
        assert.equal(log.length, 12);
        clearTimeout(handle);
        assert.deepEqual(getRuntime().pending(), []);
      });
    }
  }

  for (const [when, { wait = 0, first, second, isCancelled = true, isByItself }] of Object.entries({
    'their delays differ': { first: [100], second: [200] },
    'they have arguments': { first: [100, 'a'], second: [100, 'b'] },
    'the page has cancelled nothing': { isCancelled: false },
    'the callback has cleared its own handle': { isCancelled: false, isByItself: true },
    'the return is long past': { wait: 11_000 },
  })) {
    it(`two timeouts that follow an overdue one both fire if ${when}`, async () => {
      start();
      const check = () => (log.push('check'), isByItself && clearTimeout(handle));
      const handle = setTimeout(check, 100);
      if (isCancelled) onReturn(() => clearTimeout(handle));
      await stayAway(1000);
      time.show();
      await time.advance(wait);
      for (const args of [first, second]) setTimeout(check, ...(args ?? [100]));
      await time.advance(200);
      assert.deepEqual(log, ['check', 'listener', 'check', 'check']);
    });
  }

  for (const [what, setOther] of Object.entries({
    'another function': (check) => setTimeout(() => check(), 100),
    'an interval': (check) => setInterval(check, 100),
    "a scope's timeout": (check) => createScope().setTimeout(check, 100),
  })) {
    it(`a cancel that missed does not take ${what} for a second chain`, async () => {
      start();
      const check = note('check');
      const handle = setTimeout(check, 100);
      onReturn(() => (clearTimeout(handle), setOther(check), setTimeout(check, 100)));
      await stayAway(1000);
      time.show();
      await time.advance(150);
      assert.deepEqual(log, ['check', 'listener', 'check', 'check']);
    });
  }

  it('a handle that is cleared well after the return cancels nothing', async () => {
    start();
    const check = note('check');
    const handle = setTimeout(check, 100);
    await stayAway(1000);
    time.show();
    await time.advance(1500);
    clearTimeout(handle);
    setTimeout(check, 100);
    setTimeout(check, 100);
    await time.advance(200);
    assert.deepEqual(log, ['check', 'listener', 'check', 'check']);
  });

  it('a throw stops nothing, and rejects the next advance', async () => {
    start();
    setTimeout(() => assert.fail('broken'), 10);
    setTimeout(note('next'), 20);
    await stayAway(1000);
    time.show();
    assert.deepEqual(log, ['next', 'listener']);
    await assert.rejects(time.advance(0), /broken/);
    await time.advance(0);
  });

  it('a thousand come first, and the rest follow in order', async () => {
    start();
    const order = Array.from({ length: 1200 }, (_, index) => index);
    time.hide();
    for (const index of order) setTimeout(note(index), 10);
    await time.advance(1000);
    time.show();
    await time.advance(0);
    assert.deepEqual(log, order.toSpliced(1000, 0, 'listener'));
  });

  it('leaveBackground() leaves them to the next task', async () => {
    start();
    getRuntime().enterBackground();
    setTimeout(note('timeout'), 10);
    await time.advance(1000);
    getRuntime().leaveBackground();
    log.push('left');
    await time.advance(0);
    assert.deepEqual(log, ['left', 'timeout']);
  });

  it('a fake clock in a simulated DOM has them fire first, and once', () => {
    const clock = installFakes({ toNotFake: ['nextTick', 'queueMicrotask'] });
    const runtime = createRuntime();
    const setState = (visibilityState) => {
      Object.assign(document, { visibilityState }).dispatchEvent(new Event('visibilitychange'));
    };
    try {
      log = [];
      runtime.setInterval(note('tick'), 1000);
      setState('hidden');
      clock.tick(5500);
      setState('visible');
      log.push('returned');
      clock.tick(400);
      assert.deepEqual(log, ['tick', 'returned']);
    } finally {
      runtime.dispose();
      clock.uninstall();
    }
  });

  it('dev names first a timer that was cancelled while overdue, and no cure that is in use', async () => {
    start({ dev: true, grace: 100 });
    setInterval(() => {}, 1000);
    const handle = (function armSignOut() {
      return setTimeout(() => {}, 3000);
    })();
    await stayAway(10_000);
    clearTimeout(handle);
    const warnings = await captureConsole('warn', time.show);
    assert.equal(warnings.length, 1);
    assert.match(
      warnings[0],
      /cancelled while overdue.*\n {2}1 for up to 7 s: timeout.*\n.*held.*\n.*interval/,
    );
    assert.doesNotMatch(warnings[0], /grace/);
  });
});
