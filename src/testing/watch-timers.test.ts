import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { promisify } from 'node:util';
import { createScope, getRuntime } from '../index.js';
import { installVirtualTime, watchTimers } from './index.js';

describe('watchTimers', () => {
  let watch;
  afterEach(() => watch.restore());
  const kinds = () => watch.pending().map(({ kind }) => kind);
  const nothing = () => {};

  it('names a leak and the line that made it', () => {
    watch = watchTimers();
    (function subscribe() {
      setInterval(function refresh() {}, 5000);
    })();
    assert.throws(
      watch.expectNone,
      /1 timer is still pending:\n- interval "refresh", every 5000 ms, made\n +in subscribe .*watch-timers\.test/,
    );
  });

  it('forgets a timer that fires, or is ended in any of the ways that Node has', async () => {
    watch = watchTimers();
    clearTimeout(setInterval(nothing, 50));
    clearTimeout(+setTimeout(nothing, 50));
    clearImmediate(setImmediate(nothing));
    setTimeout(nothing, 50).close();
    assert.equal(await new Promise((resolve) => setTimeout(resolve, 1, 'argument')), 'argument');
    assert.equal(await promisify(setTimeout)(1, 'value'), 'value');
    watch.expectNone();
  });

  it('sees a frame observer until it stops, but none from before, and ends it on restore', async () => {
    const { observeFrames, sleep } = getRuntime();
    const earlier = observeFrames(nothing);
    watch = watchTimers();
    let frames = 0;
    observeFrames(nothing).stop();
    observeFrames(() => frames++);
    while (frames < 2) await sleep(5);
    assert.throws(watch.expectNone, /1 timer is still pending:\n- animationFrame "observeFrames"/);
    earlier.stop();
    watch.restore();
    frames = 0;
    await sleep(50);
    assert.equal(frames, 0);
  });

  it("sees each timer of the page's runtime once, with its origin, and none from before", () => {
    const { schedule, clearTimeout: cancel, requestAnimationFrame, setImmediate } = getRuntime();
    const earlier = schedule(nothing, { delay: 1000 });
    watch = watchTimers();
    schedule(nothing, { delay: 1000, clock: 'wall' });
    requestAnimationFrame(nothing);
    setImmediate(nothing);
    const scope = createScope();
    scope.setInterval(nothing, 1000);
    scope.pause();
    assert.deepEqual(kinds().sort(), ['animationFrame', 'immediate', 'interval', 'timeout']);
    assert.ok(watch.pending().every(({ origin }) => origin.includes('watch-timers.test')));
    watch.restore();
    assert.deepEqual(
      getRuntime()
        .pending()
        .map(({ handle }) => handle),
      [earlier],
    );
    cancel(earlier);
  });

  it("knows when a global function has cancelled the runtime's timer", () => {
    watch = watchTimers();
    clearTimeout(getRuntime().schedule(nothing, { delay: 1000 }));
    assert.deepEqual(kinds(), []);
  });

  it('cancels the leaks on restore, and puts the globals back', async () => {
    const before = [setTimeout, clearInterval];
    let runs = 0;
    watch = watchTimers();
    setInterval(() => runs++, 1);
    watch.restore();
    await new Promise((resolve) => setTimeout(resolve, 10));
    assert.deepEqual([runs, setTimeout, clearInterval], [0, ...before]);
    assert.throws(watch.expectNone, /after restore/);
  });

  it('does not take a timeout for pending in its own callback, unless it is refreshed', async () => {
    watch = watchTimers();
    assert.deepEqual(await new Promise((resolve) => setTimeout(() => resolve(kinds()))), []);
    await new Promise((resolve) => {
      const handle = setTimeout(() => resolve(handle.refresh()), 20);
    });
    assert.deepEqual(kinds(), ['timeout']);
  });

  it('keeps up with a debounce that is set thousands of times beside other timers', () => {
    watch = watchTimers();
    for (let count = 0; count < 8000; count++) setTimeout(nothing, 60_000);
    const start = performance.now();
    for (let count = 0; count < 8000; count++) clearTimeout(setTimeout(nothing, 60_000));
    const cancelling = performance.now() - start;
    assert.equal(watch.pending().length, 8000);
    assert.ok(cancelling < 4000, `It took ${cancelling} ms.`);
  }).timeout(30_000);

  for (const first of ['the watch', 'virtual time']) {
    it(`leaves the timers of Node's own fetch alone, with ${first} first`, async () => {
      const server = createServer((_, response) => response.end()).listen(0, '127.0.0.1');
      await once(server, 'listening');
      if (first === 'the watch') watch = watchTimers();
      const time = installVirtualTime();
      if (first !== 'the watch') watch = watchTimers();
      try {
        await (await fetch(`http://127.0.0.1:${server.address().port}`)).text();
        await time.advance(0);
        assert.deepEqual(kinds(), []);
      } finally {
        time.restore();
        server.close().closeAllConnections();
      }
    });
  }

  it('sees timers in virtual time too', () => {
    const time = installVirtualTime();
    watch = watchTimers();
    setTimeout(nothing, 1000);
    const seen = kinds();
    watch.restore();
    time.restore();
    assert.deepEqual(seen, ['timeout']);
  });
});
