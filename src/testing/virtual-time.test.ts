import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as realSleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { install as installFakes } from '@sinonjs/fake-timers';
import { createScope, getRuntime, install, keepAwake, uninstall } from '../index.js';
import { createVirtualHost, installVirtualTime } from './index.js';
import { KEY } from '../install/installation.js';

const NOON = Date.UTC(2030, 0, 1, 12);

const descriptors = () =>
  [globalThis, Date, Date.prototype, performance, AbortSignal, Intl.DateTimeFormat.prototype].map(
    Object.getOwnPropertyDescriptors,
  );

describe('installVirtualTime', () => {
  let time, log;
  const mark = (name) => () => void log.push(`${name} ${performance.now()}`);

  beforeEach(() => {
    delete globalThis[KEY];
    log = [];
  });
  afterEach(() => {
    time?.restore();
    uninstall();
    delete globalThis[KEY];
  });

  it('moves the timers, the date and the monotonic clock together', async () => {
    const SavedDate = Date;
    time = installVirtualTime({ now: '2030-01-01T12:00:00Z' });
    setTimeout(() => log.push(Date.now(), +new Date(), SavedDate.now(), performance.now()), 1500);
    await time.advance(1500);
    assert.deepEqual(log, [NOON + 1500, NOON + 1500, NOON + 1500, 1500]);
    assert.equal(Date(), new SavedDate(NOON + 1500).toString());
  });

  it('cancels nothing with a handle of the test before', async () => {
    time = installVirtualTime();
    const old = setTimeout(mark('old'), 10);
    time.restore();
    time = installVirtualTime();
    setTimeout(mark('new'), 10);
    clearTimeout(old);
    await time.advance(10);
    assert.deepEqual(log, ['new 10']);
  });

  it('drives util.promisify, with its value and its signal', async () => {
    time = installVirtualTime();
    const wait = promisify(setTimeout);
    wait(1000, 'value').then((value) => mark(value)());
    wait(1000, 0, { signal: AbortSignal.timeout(400) }).catch(({ code, cause }) =>
      mark(code + cause.name)(),
    );
    promisify(setImmediate)('soon').then((value) => mark(value)());
    await time.advance(1000);
    assert.deepEqual(log, ['soon 0', 'ABORT_ERRTimeoutError 400', 'value 1000']);
  });

  it('drives AbortSignal.timeout, which no policy holds', async () => {
    time = installVirtualTime();
    AbortSignal.timeout(1000).onabort = mark('first');
    AbortSignal.timeout(3000).onabort = mark('second');
    await time.next();
    assert.deepEqual([log, getRuntime().pending()], [['first 1000'], []]);
    time.hide();
    await time.advance(2000);
    assert.deepEqual(log, ['first 1000', 'second 3000']);
    assert.throws(() => AbortSignal.timeout(-1), TypeError);
  });

  it("is Intl's idea of now", () => {
    const formatter = new Intl.DateTimeFormat('en', { year: 'numeric' });
    time = installVirtualTime({ now: NOON });
    assert.deepEqual(
      [formatter.format(), formatter.formatToParts()[0].value, formatter.format(1e12)],
      ['2030', '2030', '2001'],
    );
  });

  it("gives handles with Node's methods, if asked", async () => {
    time = installVirtualTime({ handles: 'node' });
    const timeout = setTimeout(mark('fired'), 100).unref();
    const cleared = setInterval(mark('cleared'), 100);
    const number = Number(cleared);
    clearImmediate(setImmediate(mark('immediate')).unref());
    await time.advance(50);
    timeout.refresh();
    cleared.refresh();
    clearInterval(number);
    cleared.refresh();
    await time.advance(150);
    timeout.refresh();
    await time.advance(1000);
    assert.deepEqual(
      [log, timeout.hasRef(), timeout.ref().hasRef()],
      [['fired 150', 'fired 300'], false, true],
    );
  });

  it('heeds an earlier keepAwake until it ends, and keeps its own from the next test', async () => {
    const end = keepAwake();
    time = installVirtualTime({ background: 'pause' });
    setInterval(mark('tick'), 1000);
    time.hide();
    await time.advance(1000);
    end();
    await time.advance(5000);
    keepAwake();
    time.restore();
    time = installVirtualTime({ background: 'pause' });
    setInterval(mark('next'), 1000);
    time.hide();
    await time.advance(5000);
    assert.deepEqual(log, ['tick 1000']);
  });

  it("leaves the timers of Node's own fetch real", async () => {
    const server = createServer((_, response) => response.end('real')).listen(0, '127.0.0.1');
    await once(server, 'listening');
    time = installVirtualTime();
    try {
      const response = await fetch(`http://127.0.0.1:${server.address().port}`);
      assert.deepEqual(
        [
          await response.text(),
          getRuntime()
            .pending()
            .filter(({ kind }) => kind === 'timeout'),
        ],
        ['real', []],
      );
    } finally {
      server.close().closeAllConnections();
    }
  });

  it('leaves dates real in every other way', () => {
    const before = new Date(5);
    time = installVirtualTime({ now: NOON });
    class Stamp extends Date {}
    assert.ok(before instanceof Date && new Stamp() instanceof Stamp);
    assert.deepEqual([+new Stamp(), +new Date(0), before.constructor], [NOON, 0, Date]);
    assert.ok(Number.isNaN(+new Date(undefined)));
  });

  it('reaches functions of the runtime that were read before, each time', async () => {
    const { sleep, pending } = getRuntime();
    for (let round = 0; round < 2; round++) {
      time = installVirtualTime();
      sleep(5000).then(mark('slept'));
      assert.equal(pending().length, 1);
      await time.advance(5000);
      time.restore();
    }
    assert.deepEqual(log, ['slept 5000', 'slept 5000']);
    await sleep(1);
  });

  it("takes the app's options, and its own over them for as long as it lasts", async () => {
    install({ background: 'freeze' });
    const policyOfNewTimer = () => {
      const { setTimeout, pending, clearTimeout } = getRuntime();
      const handle = setTimeout(() => {}, 100);
      log.push(pending()[0].policy);
      clearTimeout(handle);
    };
    for (const options of [{}, { background: 'run' }]) {
      time = installVirtualTime(options);
      policyOfNewTimer();
      time.restore();
    }
    policyOfNewTimer();
    assert.deepEqual(log, ['freeze', 'run', 'freeze']);
  });

  it('takes no option from an app that has uninstalled, and leaves it uninstalled', () => {
    install({ background: 'freeze' });
    uninstall();
    const before = descriptors();
    time = installVirtualTime();
    setTimeout(() => {}, 100);
    assert.equal(getRuntime().pending()[0].policy, 'auto');
    time.restore();
    assert.deepEqual(descriptors(), before);
  });

  it('starts from the defaults when the app uninstalls and installs during a test', () => {
    install({ background: 'freeze' });
    time = installVirtualTime();
    uninstall();
    install();
    setTimeout(() => {}, 100);
    assert.equal(getRuntime().pending()[0].policy, 'auto');
  });

  it('stays in place when the app installs during a test, and keeps that install after', async () => {
    time = installVirtualTime();
    install({ background: 'throttle' });
    setTimeout(mark('timeout'), 100);
    time.hide();
    await time.advance(1000);
    time.restore();
    assert.deepEqual([log, typeof requestIdleCallback], [['timeout 1000'], 'function']);
  });

  it('cancels real timers from before, and lets the others run', async () => {
    const handles = [setTimeout(mark('native'), 5), getRuntime().setTimeout(mark('ours'), 5)];
    setTimeout(mark('kept'), 5);
    time = installVirtualTime();
    handles.forEach((handle) => clearTimeout(handle));
    await realSleep(40);
    assert.deepEqual(log, ['kept 0']);
  });

  it('runs what is due now by itself, however long the chain, and lets no time pass', async () => {
    time = installVirtualTime();
    setTimeout(mark('later'), 1);
    for (let link = 0; link < 30; link++) await new Promise((resolve) => setTimeout(resolve));
    await new Promise((resolve) => setImmediate(resolve));
    await realSleep(20);
    assert.deepEqual([log, time.now()], [[], 0]);
  });

  it('steps to the next callback, and stays put when there is none', async () => {
    time = installVirtualTime();
    clearTimeout(setTimeout(mark('cancelled'), 100));
    setTimeout(mark('a'), 200);
    setTimeout(mark('b'), 200);
    setTimeout(mark('c'), 300);
    const steps = [];
    for (let count = 0; count < 3; count++) {
      await time.next();
      steps.push([time.now(), log.length]);
    }
    assert.deepEqual(steps, [
      [200, 2],
      [300, 3],
      [300, 3],
    ]);
  });

  it('runs all timers and those that they set, apart from held ones', async () => {
    time = installVirtualTime({ background: 'pause' });
    setTimeout(() => setTimeout(mark('inner'), 1000), 1000);
    await time.runAll();
    setTimeout(mark('held'), 1000);
    time.hide();
    await time.runAll();
    assert.deepEqual([log, time.now()], [['inner 2000'], 2000]);
  });

  it('names the interval that keeps runAll from ending', async () => {
    time = installVirtualTime();
    setInterval(function poll() {}, 1000);
    await assert.rejects(time.runAll(), /runAll.*use advance\(ms\).*interval \d+, "poll"/);
  }).timeout(60_000);

  it('sets the date with no time passing, which only wall-clock timers notice', async () => {
    time = installVirtualTime({ now: NOON });
    setTimeout(mark('monotonic'), 1000);
    getRuntime().schedule(mark('wall'), { delay: 1000, clock: 'wall' });
    time.setSystemTime(new Date(NOON + 60_000));
    await time.advance(0);
    assert.deepEqual([log, Date.now()], [['wall 0'], NOON + 60_000]);
    time.setSystemTime(0);
    assert.equal(Date.now(), 0);
  });

  it('leaves no trace, even in the middle of an advance that has thrown', async () => {
    getRuntime();
    const before = descriptors();
    time = installVirtualTime({ dev: true });
    setTimeout(() => assert.fail('broken'), 10);
    setTimeout(() => {
      setImmediate(mark('immediate'));
      setTimeout(mark('timeout'));
      globalThis.setTimeout = () => 'a spy that nobody removed';
      time.restore();
    }, 20);
    setInterval(mark('tick'), 20);
    await assert.rejects(time.advance(100), /broken/);
    await realSleep(40);
    assert.deepEqual(log, []);
    assert.deepEqual(descriptors(), before);
  });

  it('leaves a later test free to install on a host of its own', async () => {
    time = installVirtualTime();
    time.restore();
    const host = createVirtualHost();
    install({ host });
    getRuntime().setTimeout(() => log.push(host.now()), 60_000);
    await host.advance(60_000);
    assert.deepEqual(log, [60_000]);
  });

  it('hands an immediate of a saved function back to real time', async () => {
    const { setImmediate } = getRuntime();
    time = installVirtualTime();
    const ran = new Promise((resolve) => setImmediate(resolve, 'ran'));
    time.restore();
    assert.equal(await ran, 'ran');
  });

  it('ignores the handle of an immediate that has run', async () => {
    time = installVirtualTime();
    const handle = setImmediate(mark('ran'));
    await time.advance(0);
    clearImmediate(handle);
    assert.deepEqual(log, ['ran 0']);
  });

  it('hands it back in its scope', async () => {
    time = installVirtualTime();
    const scope = createScope();
    scope.setImmediate(mark('disposed of'));
    time.restore();
    scope.dispose();
    await realSleep(10);
    assert.deepEqual(log, []);
  });

  it('names the cure for each wrong state', async () => {
    time = installVirtualTime();
    assert.throws(() => installVirtualTime(), /already installed. Call restore\(\)/);
    time.restore();
    const cure = /has been restored. Call installVirtualTime\(\) again/;
    for (const name of ['advance', 'next', 'runAll']) await assert.rejects(time[name](1), cure);
    for (const name of ['hide', 'show', 'block', 'sleepSystem', 'setSystemTime']) {
      assert.throws(() => time[name](1), cure);
    }
    const clock = installFakes({ toFake: ['setTimeout'] });
    try {
      assert.throws(() => installVirtualTime(), /another fake clock.*useRealTimers/);
    } finally {
      clock.uninstall();
    }
  });

  it('refuses bad options, and changes nothing', () => {
    const before = descriptors();
    assert.throws(() => installVirtualTime({ now: 'soon' }), /now must be a valid Date.*"soon"/);
    assert.throws(() => installVirtualTime({ host: {} }), /host must be left out/);
    assert.throws(() => installVirtualTime({ background: 'stop' }), /background must be/);
    assert.deepEqual(descriptors(), before);
  });
});
