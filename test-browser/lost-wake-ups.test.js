/* global it, log, note, errors, native, nativeSleep, runEachKind, loseWakeUps */
// Native timers have no wake-up that a page could lose, so these tests run on ours alone.
import assert from 'node:assert/strict';
import { BUNDLE, EACH_KIND, pageWith, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

/** Runs before the polyfill, and gives the page ways to take its wake-ups away. */
function prepareLosses() {
  const { cancelAnimationFrame, cancelIdleCallback, requestIdleCallback } = self;
  const ports = [];
  self.MessageChannel = new Proxy(MessageChannel, {
    construct(target) {
      const channel = new target();
      ports.push(channel.port1, channel.port2);
      return channel;
    },
  });

  function countDown(request, cancel) {
    for (let handle = request(() => {}); handle > 0; handle--) cancel(handle);
  }
  self.loseWakeUps = {
    ports: () => ports.forEach((port) => port.close()),
    timeouts: () => countDown(native.setTimeout, native.clearTimeout),
    frames: () => countDown(native.requestAnimationFrame, cancelAnimationFrame),
    idle: () => requestIdleCallback && countDown(requestIdleCallback, cancelIdleCallback),
  };

  /** Resolves to the sorted log once it has `count` entries, or has had ample time for them. */
  self.settledLog = async (count) => {
    for (let round = 0; round < 100 && log.length < count; round++) await nativeSleep(20);
    return [...log, ...errors].sort();
  };
}

const LOSSES = {
  ports: 'its message ports are closed',
  timeouts: 'a saved clearTimeout clears every native handle',
  frames: 'a saved cancelAnimationFrame cancels every native request',
  idle: 'a saved cancelIdleCallback cancels every native request',
};

inEachEngine('a runtime that loses a wake-up', (browser) => {
  const open = (...parts) =>
    browser.openHtml(pageWith(`<script>(${prepareLosses})()</script>`, ...parts));

  for (const [loss, description] of Object.entries(LOSSES)) {
    it(`runs all that was pending by the next timer calls, after ${description}`, async () => {
      await open(script(BUNDLE));
      const ran = await browser.evaluate(async (loss) => {
        function setEachKind(round) {
          setTimeout(note(`${round} zero-delay timeout`));
          setTimeout(note(`${round} timeout`), 20);
          const handle = setInterval(
            () => (clearInterval(handle), log.push(`${round} interval`)),
            20,
          );
          setImmediate(note(`${round} immediate`));
          requestAnimationFrame(note(`${round} frame`));
          requestIdleCallback(note(`${round} idle`));
        }
        await runEachKind();
        await nativeSleep(20);
        // A message that is on its way outlives the closing of its port in some engines.
        if (loss === 'ports') loseWakeUps.ports();
        setEachKind('pending');
        // A runtime may wait for a microtask to ask for its wake-up.
        await Promise.resolve();
        loseWakeUps[loss]();
        await nativeSleep(150);
        setEachKind('next');
        return self.settledLog(12);
      }, loss);

      const kinds = [...EACH_KIND, 'zero-delay timeout'];
      const expected = kinds.flatMap((kind) => [`pending ${kind}`, `next ${kind}`]);
      assert.deepEqual(ran, expected.sort());
    });
  }

  it('keeps an interval going, with no further call, after its ports are closed', async () => {
    await open(script(BUNDLE));
    const ran = await browser.evaluate(async () => {
      await runEachKind();
      const handle = setInterval(() => log.push('tick') === 3 && clearInterval(handle), 20);
      loseWakeUps.ports();
      return self.settledLog(3);
    });
    assert.deepEqual(ran, ['tick', 'tick', 'tick']);
  });

  for (const [moment, pause] of [
    ['at once', 0],
    ['after the first was due', 150],
  ]) {
    it(`fires a timer whose native handle was cleared, and a later one set ${moment}`, async () => {
      await open();
      const ran = await browser.evaluate(async (pause) => {
        const runtime = (await import('/dist/index.js')).createRuntime();
        runtime.setTimeout(note('first'), 100);
        await nativeSleep(0);
        loseWakeUps.timeouts();
        if (pause > 0) await nativeSleep(pause);
        runtime.setTimeout(note('second'), 150);
        return self.settledLog(2);
      }, pause);
      assert.deepEqual(ran, ['first', 'second']);
    });
  }
});
