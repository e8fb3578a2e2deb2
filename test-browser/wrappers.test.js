/* global describe, it, part, errors, log, note, nativeSleep, runEachKind, Zone, clock */
import assert from 'node:assert/strict';
import { partScript } from './libraries/bundle.js';
import {
  BUNDLE,
  EACH_KIND,
  logWith,
  pageWith,
  PAUSE,
  readLog,
  script,
} from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

const FAKE = '<script>self.clock = part.fake()</script>';

/** Sets two timers of each sort, whose callbacks queue microtasks, and a cancelled one between. */
async function runPairs() {
  const sorts = [
    [setImmediate, clearImmediate],
    [setTimeout, clearTimeout, 0],
    [setTimeout, clearTimeout, 20],
    [requestAnimationFrame, cancelAnimationFrame],
  ];
  const orders = [];
  for (const [set, clear, ...delay] of sorts) {
    const order = [];
    orders.push(order);
    await new Promise((resolve) => {
      const callback = (name) => () => {
        order.push(name);
        Promise.resolve().then(() => order.push(`${name} then`));
        (async () => order.push(await `${name} await`))();
        if (name === 'b') resolve();
      };
      set(callback('a'), ...delay);
      clear(set(callback('cancelled'), ...delay));
      set(callback('b'), ...delay);
    });
  }
  await nativeSleep(50);
  return orders;
}

async function throwInEach() {
  const fail = (message) => () => {
    throw new Error(message);
  };
  for (const [name, set] of Object.entries({ setTimeout, setImmediate, requestAnimationFrame })) {
    await new Promise((resolve) => {
      set(fail(name));
      set(resolve);
    });
    // After an error that it has caught, Sentry ignores `onerror` until a timeout of its own.
    await new Promise((resolve) => setTimeout(resolve));
  }
  await nativeSleep(50);
  return errors.map((message) => message.split(' ').at(-1));
}

/** Resolves to the zone of each kind of callback, and to whether the zone had tasks, over time. */
async function runInZone() {
  const busy = [];
  const zones = {};
  const zone = Zone.current.fork({
    name: 'app',
    onHasTask(delegate, current, target, state) {
      if (state.change === 'macroTask') busy.push(state.macroTask);
    },
  });
  const other = Zone.current.fork({ name: 'other' });
  await new Promise((resolve) => {
    const record = (kind) => () => {
      zones[kind] = Zone.current.name;
      if (Object.keys(zones).length === 5) resolve();
    };
    zone.run(() => {
      setTimeout(record('timeout'), 150);
      setImmediate(record('immediate'));
      requestAnimationFrame(record('frame'));
      const handle = setInterval(() => {
        clearInterval(handle);
        record('interval')();
      }, 10);
      clearTimeout(setTimeout(record('cancelled'), 60_000));
    });
    other.run(() => setTimeout(record('foreign'), 150));
  });
  await nativeSleep(50);
  return { zones, busy };
}

inEachEngine('wrappers', (browser) => {
  function itKeepsCallbacksIntact(open) {
    it('runs callbacks once and in order, with microtasks between them', async () => {
      await open();
      const drained = ['a', 'a then', 'a await', 'b', 'b then', 'b await'];
      const orders = await browser.evaluate(runPairs);
      assert.deepEqual(orders, Array(4).fill(drained));
      assert.deepEqual(await browser.evaluate(() => runEachKind()), EACH_KIND);
    });

    it('reports each error to the page once, and goes on', async () => {
      await open();
      const expected = ['setTimeout', 'setImmediate', 'requestAnimationFrame'];
      assert.deepEqual(await browser.evaluate(throwInEach), expected);
    });

    it('holds a timeout in the background under pause', async () => {
      await open(PAUSE);
      await browser.evaluate(async () => {
        FrameTimers.getRuntime().enterBackground();
        setTimeout(note('timeout'), 10);
        await nativeSleep(80);
        log.push('back');
        FrameTimers.getRuntime().leaveBackground();
      });
      assert.deepEqual(await logWith(browser, 'timeout'), ['back', 'timeout']);
    });
  }

  for (const position of ['after', 'before']) {
    const openWith = (wrapper, attributes) =>
      browser.openHtml(
        position === 'after'
          ? pageWith(script(BUNDLE, attributes), wrapper)
          : pageWith(wrapper, script(BUNDLE, attributes)),
      );

    describe(`zone.js, loaded ${position} frame-timers,`, () => {
      const open = async (attributes) => openWith(await partScript(browser, 'zone'), attributes);
      itKeepsCallbacksIntact(open);

      for (const [where, attributes] of [
        ['on a native timer', ''],
        ['in the queue', 'data-tolerance="0.1"'],
      ]) {
        it(`runs each callback in its zone, if it waits ${where}`, async () => {
          await open(attributes);
          const { zones, busy } = await browser.evaluate(runInZone);
          assert.deepEqual(zones, {
            timeout: 'app',
            immediate: 'app',
            frame: 'app',
            interval: 'app',
            foreign: 'other',
          });
          // If zone.js came first, it counts only the native timers.
          if (position === 'after') assert.deepEqual(busy, [true, false]);
        });
      }
    });

    describe(`Sentry, loaded ${position} frame-timers,`, () => {
      const open = async (attributes) => openWith(await partScript(browser, 'sentry'), attributes);
      itKeepsCallbacksIntact(open);

      it('sends each error once', async () => {
        await open();
        await browser.evaluate(throwInEach);
        assert.deepEqual(await browser.evaluate(() => part.reports()), [
          'setTimeout: setTimeout',
          'setImmediate: onerror',
          'requestAnimationFrame: requestAnimationFrame',
        ]);
      });
    });

    describe(`Sinon's fake timers, loaded ${position} frame-timers and installed last,`, () => {
      const open = async () => openWith(await partScript(browser, 'sinon'));

      it('run timers on fake time alone', async () => {
        await open();
        await browser.evaluate(async () => {
          const clock = part.fake();
          setTimeout(note('hour'), 3_600_000);
          setTimeout(note('soon'), 10);
          clearTimeout(setTimeout(note('cancelled'), 10));
          await nativeSleep(60);
          log.push('tick');
          clock.tick(3_600_000);
        });
        assert.deepEqual(await readLog(browser), ['tick', 'soon', 'hour']);
      });

      it("drive the runtime's own timers, which the fake functions cancel", async () => {
        await open();
        const seen = await browser.evaluate(() => {
          const { schedule } = FrameTimers.getRuntime();
          const clock = part.fake();
          schedule(note('hour'), { delay: 3_600_000 });
          clearTimeout(schedule(note('cancelled'), { delay: 10 }));
          clock.tick(3_600_000);
          return [...log];
        });
        assert.deepEqual(seen, ['hour']);
      });

      it('leave earlier timers on real time, and give our functions back', async () => {
        await open();
        const isRestored = await browser.evaluate(async () => {
          const earlier = new Promise((resolve) => setTimeout(resolve, 30));
          const clock = part.fake();
          await earlier;
          clock.uninstall();
          return setTimeout === FrameTimers.getRuntime().setTimeout;
        });
        assert.ok(isRestored);
        assert.deepEqual(await browser.evaluate(() => runEachKind()), EACH_KIND);
      });
    });
  }

  describe("Sinon's fake timers, installed before frame-timers,", () => {
    const open = async () =>
      browser.openHtml(pageWith(await partScript(browser, 'sinon'), FAKE, script(BUNDLE)));

    it('drive our timers through an asynchronous tick', async () => {
      await open();
      await browser.evaluate(async () => {
        setTimeout(note('first'), 1000);
        setTimeout(note('second'), 2000);
        await nativeSleep(30);
        log.push('tick');
        await clock.tickAsync(3000);
      });
      assert.deepEqual(await logWith(browser, 'second'), ['tick', 'first', 'second']);
    });

    it('run our timers within a synchronous tick, which throws their errors', async () => {
      await open();
      const seen = await browser.evaluate(() => {
        setInterval(note('a'), 400);
        setInterval(note('b'), 400);
        requestAnimationFrame(note('frame'));
        setTimeout(() => JSON.parse('{'), 900);
        try {
          clock.tick(1000);
        } catch (error) {
          log.push(error.name);
        }
        return [...log];
      });
      assert.deepEqual(seen, ['frame', 'a', 'b', 'a', 'b', 'SyntaxError']);
    });

    it('let only immediates run while they stand still', async () => {
      await open();
      await browser.evaluate(async () => {
        setTimeout(note('timeout'));
        requestAnimationFrame(note('frame'));
        requestIdleCallback(note('idle'));
        await new Promise(setImmediate);
        await nativeSleep(80);
      });
      assert.deepEqual(await readLog(browser), []);
    });

    it('leave a runtime that works in real time when uninstalled', async () => {
      await open();
      const slept = await browser.evaluate(async () => {
        const { sleep } = FrameTimers.getRuntime();
        clock.uninstall();
        return sleep(20).then(() => true);
      });
      assert.ok(slept);
    });

    it('put the native functions back over ours when uninstalled', async () => {
      await open();
      const isNative = await browser.evaluate(() => {
        clock.uninstall();
        return setTimeout === self.native.setTimeout;
      });
      assert.ok(isNative);
    });
  });
});
