/* global describe, it, beforeEach, log, note, errors, copies, warnings, nativeSleep, runEachKind, spied */
// `released/` has the scripts of commits f440041 (0.1) and 02869b4 (0.2), as they were built.
import assert from 'node:assert/strict';
import { BUNDLE, EACH_KIND, pageWith, script, SPY } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

const WATCH = `<script>
  self.copies = {};
  self.warnings = [];
  console.warn = (message) => warnings.push(message);
</script>`;
const copy = (name, src, attributes) =>
  `${script(src, attributes)}<script>copies.${name} = FrameTimers</script>`;

/** Runs in the page. Every kind of timer, on a separate runtime of each copy. */
async function useSeparateRuntimes() {
  // It is in the background, so a runtime that stacked on it would be stuck.
  copies.ours.getRuntime().enterBackground();
  const results = {};
  for (const [name, { createRuntime }] of Object.entries(copies)) {
    const runtime = createRuntime();
    await new Promise((resolve) => runtime.setTimeout(resolve, 20));
    await new Promise((resolve) => runtime.setTimeout(resolve));
    await new Promise((resolve) => runtime.setImmediate(resolve));
    await new Promise((resolve) => runtime.requestIdleCallback(resolve, { timeout: 200 }));
    await new Promise((resolve) => {
      self.onString = resolve;
      runtime.setTimeout('onString()', 5);
    });
    spied.length = 0;
    await new Promise((resolve) => runtime.requestAnimationFrame(resolve));
    results[name] = spied.includes('woken by requestAnimationFrame');
  }
  return results;
}

/** Runs in the page. */
async function useScope() {
  const scope = copies.ours.createScope({ label: 'toast' });
  clearTimeout(scope.setTimeout(note('cleared'), 10));
  cancelAnimationFrame(scope.requestAnimationFrame(note('cancelled')));
  scope.clearTimeout(setTimeout(note('cleared by the scope'), 10));
  clearTimeout(setTimeout(note('cleared by the page'), 10));
  const slept = scope.sleep(20).then(note('slept'));
  scope.pause();
  await nativeSleep(100);
  log.push('resumed');
  scope.resume();
  await slept;
  return [...log, ...errors];
}

/** Runs in the page. */
async function stayAwake() {
  copies.ours.getRuntime().enterBackground();
  const end = copies.ours.keepAwake();
  await new Promise((resolve) => setTimeout(resolve, 20));
  await copies.ours.createScope().sleep(20);
  end();
  setTimeout(note('not held'), 10);
  await nativeSleep(100);
  return log;
}

inEachEngine('an earlier release on the same page', (browser) => {
  const spy = `${script(SPY)}<script>
    // The spy takes only functions.
    self.setTimeout = native.setTimeout.bind(self);
  </script>`;

  for (const version of ['0.1', '0.2']) {
    const earlier = copy('earlier', `/test-browser/released/${version}.min.js`);

    for (const position of ['first', 'second']) {
      describe(`${version}, loaded ${position},`, () => {
        beforeEach(() => {
          const scripts = [earlier, copy('ours', BUNDLE)];
          if (position === 'second') scripts.reverse();
          return browser.openHtml(pageWith(WATCH, spy, ...scripts));
        });

        it('shares the globals and the runtime, in silence', async () => {
          const seen = await browser.evaluate(async () => {
            const before = setTimeout;
            for (const { install } of Object.values(copies)) install({ background: 'throttle' });
            setTimeout(() => {}, 1000);
            return {
              isShared: copies.ours.getRuntime() === copies.earlier.getRuntime(),
              isKept: setTimeout === before,
              policy: copies.earlier.getRuntime().pending()[0].policy,
              kinds: await runEachKind(),
              warnings,
            };
          });
          const expected = { isShared: true, isKept: true, policy: 'throttle', warnings: [] };
          assert.deepEqual(seen, { ...expected, kinds: EACH_KIND });
        });

        it("gives each copy's own runtime the native timers and real frames", async () => {
          assert.deepEqual(await browser.evaluate(useSeparateRuntimes), {
            ours: true,
            earlier: true,
          });
        });

        it('leaves scopes working, with the global cancel functions', async () => {
          assert.deepEqual(await browser.evaluate(useScope), ['resumed', 'slept']);
        });

        it('leaves keepAwake working', async () => {
          assert.deepEqual(await browser.evaluate(stayAwake), []);
        });
      });
    }

    it(`${version} has its interval cancelled after we uninstall it and install`, async () => {
      await browser.openHtml(pageWith(WATCH, earlier, copy('ours', BUNDLE)));
      const ran = await browser.evaluate(async () => {
        const handle = setInterval(note('tick'), 20);
        copies.ours.uninstall();
        copies.ours.install();
        clearInterval(handle);
        await nativeSleep(100);
        return log;
      });
      assert.deepEqual(ran, []);
    });
  }

  it('gets throttle in place of a policy that it lacks, for the page and for a scope', async () => {
    const earlier = copy('earlier', '/test-browser/released/0.2.min.js');
    await browser.openHtml(
      pageWith(WATCH, earlier, copy('ours', BUNDLE, 'data-background="doze"')),
    );
    const seen = await browser.evaluate(() => {
      setTimeout(() => {}, 1000);
      FrameTimers.createScope({ background: 'native' }).setTimeout(() => {}, 1000);
      return [
        FrameTimers.getRuntime()
          .pending()
          .map(({ policy }) => policy),
        warnings.length,
      ];
    });
    assert.deepEqual(seen, [['throttle', 'throttle'], 2]);
  });

  it('is named once if it cannot apply our options, and gets the others', async () => {
    const attributes = 'data-grace="30s" data-sleep-threshold="auto" data-background="run"';
    const earlier = copy('earlier', '/test-browser/released/0.1.min.js');
    await browser.openHtml(pageWith(WATCH, earlier, copy('ours', BUNDLE, attributes)));
    const seen = await browser.evaluate(() => {
      setTimeout(() => {}, 1000);
      return { warnings, policy: FrameTimers.getRuntime().pending()[0].policy };
    });
    assert.equal(seen.policy, 'run');
    assert.equal(seen.warnings.length, 1);
    assert.match(seen.warnings[0], /older copy, version 0\.1.*sleepThreshold: auto, grace: 30000/);
  });
});
