import assert from 'node:assert/strict';
import { createRuntime, getRuntime, install, uninstall } from '../index.js';
import { createVirtualHost } from '../testing/index.js';

const native = Object.getOwnPropertyDescriptor(globalThis, 'setTimeout');

describe('install', () => {
  let host;

  beforeEach(() => {
    host = createVirtualHost();
  });

  afterEach(() => {
    uninstall();
    Object.defineProperty(globalThis, 'setTimeout', native);
  });

  it('does not listen to the page until a timer is set', () => {
    let watchers = 0;
    const { watchPage } = host;
    host.watchPage = (onState) => (watchers++, watchPage(onState));
    install({ host });
    install({ dev: true });
    assert.equal(globalThis.requestIdleCallback, getRuntime().requestIdleCallback);
    assert.equal(watchers, 0);
    globalThis.requestIdleCallback(() => {});
    assert.equal(watchers, 1);
  });

  it('keeps the runtime a second time, and applies only the options it names', async () => {
    install({ host, sleepThreshold: 0 });
    const first = setTimeout;
    const times = [];
    setTimeout(() => times.push(host.now()), 10);
    host.hide();
    await host.advance(500);
    install({ background: 'throttle', sleepThreshold: undefined });
    await host.advance(0);
    host.show();
    setTimeout(() => times.push(host.now()), 10);
    await host.advance(100);
    assert.equal(setTimeout, first);
    assert.deepEqual(times, [500, 510]);
  });

  it('refuses a different host, until it is uninstalled', async () => {
    install({ host });
    const other = createVirtualHost();
    assert.throws(() => install({ host: other }), /TypeError.*host/);
    uninstall();
    install({ host: other });
    const firing = getRuntime().sleep(60_000);
    await other.advance(60_000);
    await firing;
  });

  it('adds only what is missing when asked to', () => {
    install({ host, globals: 'missing' });
    assert.equal(setTimeout, native.value);
    assert.equal(globalThis.requestIdleCallback, getRuntime().requestIdleCallback);
  });

  it('keeps the originals in dev mode, also when a second install turns it on', () => {
    install({ host });
    assert.equal('originalSetTimeout' in globalThis, false);
    install({ dev: true });
    assert.equal(globalThis.originalSetTimeout, native.value);
    uninstall();
    assert.equal('originalSetTimeout' in globalThis, false);
  });

  it('is undone by uninstall, and timers that are set still fire', async () => {
    install({ host });
    let fired = false;
    setTimeout(() => (fired = true), 100);
    uninstall();
    assert.deepEqual(Object.getOwnPropertyDescriptor(globalThis, 'setTimeout'), native);
    assert.equal('requestIdleCallback' in globalThis, false);
    await host.advance(100);
    assert.equal(fired, true);
  });

  it("leaves another library's wrapper in place", () => {
    install({ host });
    const ours = setTimeout;
    const wrapper = (globalThis.setTimeout = (...args) => ours(...args));
    install({ dev: true });
    assert.equal(setTimeout, wrapper);
    uninstall();
    assert.equal(setTimeout, wrapper);
  });

  for (const [options, message] of [
    [
      { background: 'stop' },
      /background must be freeze \| pause \| doze \| native \| auto \| throttle \| run, not "stop"/,
    ],
    [{ sleepThreshold: -1 }, /sleepThreshold must be auto or a finite number >= 0, not -1/],
    [{ sleepThreshold: '50' }, /sleepThreshold must be .*, not "50"/],
    [{ globals: true }, /globals must be all \| missing, not true/],
    [{ workerUrl: 5 }, /workerUrl must be a URL, not 5/],
    [{ dev: 'yes' }, /dev must be true \| false, not "yes"/],
    [{ host: null }, /host must be a virtual host, not null/],
    [{ backgruond: 'run' }, /must be background \| .*, not "backgruond"/],
    ['run', /options must be an object, not "run"/],
  ]) {
    it(`refuses ${JSON.stringify(options)}, and changes nothing`, () => {
      assert.throws(() => install(options), { name: 'TypeError', message });
      assert.throws(() => createRuntime(options), { name: 'TypeError', message });
      assert.equal(setTimeout, native.value);
    });
  }

  it('makes a runtime whose timers fire under Node', async () => {
    const runtime = createRuntime();
    const fired = await new Promise((resolve) => runtime.setTimeout(resolve, 10, 'fired'));
    runtime.dispose();
    assert.equal(fired, 'fired');
  });

  it("leaves Node's timers as they are, and adds what Node lacks", async () => {
    install();
    assert.equal(setTimeout, native.value);
    assert.equal(typeof (await new Promise(requestAnimationFrame)), 'number');
    assert.equal((await new Promise(requestIdleCallback)).didTimeout, false);
  });

  it('does nothing through `auto` under Node', async () => {
    await import('../auto.js');
    assert.equal(setTimeout, native.value);
    assert.equal('requestAnimationFrame' in globalThis, false);
  });
});
