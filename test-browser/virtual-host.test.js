/* global it */
import assert from 'node:assert/strict';
import { scenarios } from './scenarios/scenarios.js';
import { BUNDLE, pageWith, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

async function runBothWays(name) {
  const { scenarios } = await import('/test-browser/scenarios/scenarios.js');
  const { createVirtualHost } = await import('/dist/testing/index.js');

  function start(runtime, block) {
    const order = [];
    return new Promise((resolve) => {
      const finish = () => resolve([...order]);
      scenarios[name](runtime, { log: (entry) => order.push(entry), block, finish });
    });
  }

  const real = await start(FrameTimers.getRuntime(), (ms) => {
    const until = performance.now() + ms;
    while (performance.now() < until);
  });
  const host = createVirtualHost();
  const virtual = start(FrameTimers.createRuntime({ host }), host.block);
  await host.advance(1000);
  return { real, virtual: await virtual };
}

inEachEngine('the virtual host', (browser) => {
  for (const name of Object.keys(scenarios)) {
    it(`orders ${name} as the engine does`, async () => {
      await browser.openHtml(pageWith(script(BUNDLE)));
      const { real, virtual } = await browser.evaluate(runBothWays, name);
      assert.ok(real.length >= 3);
      assert.deepEqual(virtual, real);
    });
  }

  it('puts a page that has the script on virtual time, hides it, and gives it back', async () => {
    await browser.openHtml(pageWith(script(BUNDLE)));
    const seen = await browser.evaluate(async () => {
      const { installVirtualTime } = await import('/dist/testing/index.js');
      const { sleep, setTimeout: ours } = FrameTimers.getRuntime();
      document.addEventListener('visibilitychange', () =>
        self.log.push(`hidden ${document.hidden}`),
      );
      const time = installVirtualTime({ now: 0, background: 'pause' });
      sleep(5000).then(() => self.log.push(`slept ${Date.now()}`));
      time.hide();
      await time.advance(60_000);
      time.show();
      await time.advance(0);
      time.restore();
      await sleep(10);
      return [...self.log, setTimeout === ours, Date.now() > 1e12];
    });
    assert.deepEqual(seen, ['hidden true', 'hidden false', 'slept 60000', true, true]);
  });

  it('drives AbortSignal.timeout, and Temporal.Now where there is one', async () => {
    await browser.openHtml(pageWith(script(BUNDLE)));
    const [reason, dates] = await browser.evaluate(async () => {
      const { installVirtualTime } = await import('/dist/testing/index.js');
      const time = installVirtualTime({ now: 0 });
      const signal = AbortSignal.timeout(86_400_000);
      await time.advance(86_400_000);
      const now = self.Temporal?.Now;
      const dates = now ? [`${now.instant()}`, `${now.plainDateISO('UTC')}`] : null;
      time.restore();
      return [signal.reason.name, dates];
    });
    assert.equal(reason, 'TimeoutError');
    const hasTemporal = dates !== null || browser.name !== 'webkit';
    assert.deepEqual(dates, hasTemporal ? ['1970-01-02T00:00:00Z', '1970-01-02'] : null);
  });

  it("drives a page's globals, which still cancel the native timers from before", async () => {
    await browser.openHtml(pageWith());
    const seen = await browser.evaluate(async () => {
      const { install } = await import('/dist/index.js');
      const { createVirtualHost } = await import('/dist/testing/index.js');
      const early = setTimeout(self.note('native'), 10);
      const host = createVirtualHost();
      install({ host });
      clearTimeout(early);
      setTimeout(self.note('short'));
      setInterval(self.note('hourly'), 3_600_000);
      await self.nativeSleep(50);
      const before = [...self.log];
      await host.advance(2 * 3_600_000);
      return [before, self.log];
    });
    assert.deepEqual(seen, [[], ['short', 'hourly', 'hourly']]);
  });
});
