/* global describe, it, log, note, part, errors, warnings, nativeSleep, runEachKind, isNative, jasmine */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { partScript } from './libraries/bundle.js';
import { BUNDLE, EACH_KIND, pageWith, PAUSE, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

const SOURCE = readFileSync(new URL(`..${BUNDLE}`, import.meta.url), 'utf8');
const WARNINGS =
  '<script>self.warnings = []; console.warn = (text) => warnings.push(text)</script>';

const STILL_CLOCKS = {
  'performance.now': 'performance.now = () => 1000',
  'its prototype': 'Performance.prototype.now = () => 1000',
  'its prototype, by a bound function': 'Performance.prototype.now = (() => 1000).bind()',
  'its prototype, by a proxy':
    'Performance.prototype.now = new Proxy(performance.now, { apply: () => 1000 })',
  'performance itself': 'self.performance = { now: () => 1000 }',
  'performance.now and Date.now': 'performance.now = Date.now = () => 1000',
};

/** Runs in the page. As qiankun does, it gives a script proxies for the global object and the document. */
async function runInSandbox(source) {
  const readFrom = (target, key) => {
    const value = target[key];
    const isMethod = typeof value === 'function' && value.prototype === undefined;
    return isMethod ? value.bind(target) : value;
  };
  const own = { document: new Proxy(document, { get: readFrom }) };
  const sandbox = new Proxy(own, {
    get: (target, key) => (key in target ? target[key] : readFrom(window, key)),
    has: (target, key) => key in target || key in window,
  });
  new Function('window', 'self', 'globalThis', source)(sandbox, sandbox, sandbox);
  sandbox.FrameTimers.install({ background: 'pause' });
  await new Promise((resolve) => sandbox.setTimeout(resolve, 20));
  await new Promise((resolve) => sandbox.setImmediate(resolve));
  await new Promise((resolve) => sandbox.requestAnimationFrame(resolve));
  await new Promise((resolve) => sandbox.requestIdleCallback(resolve));
  self.sandbox = sandbox;
  return { errors, leftThePage: isNative(setTimeout), isOurs: !isNative(sandbox.setTimeout) };
}

const readPolicy = () => {
  setTimeout(() => {}, 1000);
  return { policy: FrameTimers.getRuntime().pending()[0].policy, warnings };
};

inEachEngine('an unusual page', (browser) => {
  const serveScript = (source) => browser.serve(source, { type: 'text/javascript' });

  for (const [what, stub] of Object.entries(STILL_CLOCKS)) {
    it(`runs its timers with ${what} stubbed to stand still`, async () => {
      await browser.openHtml(pageWith(`<script>${stub}</script>`, script(BUNDLE)));
      await browser.evaluate(() => new Promise((resolve) => setTimeout(resolve, 300)));
      assert.deepEqual(await browser.evaluate(() => runEachKind()), EACH_KIND);
    });
  }

  it("runs a worker's timers with its clock stubbed in any of those ways", async () => {
    const urls = Object.values(STILL_CLOCKS).map((stub) =>
      serveScript(`${stub}; importScripts('${BUNDLE}'); setTimeout(postMessage, 300, 'fired');`),
    );
    const hear = (url) => new Promise((resolve) => (new Worker(url).onmessage = resolve));
    await browser.openHtml(pageWith(`<script>self.hear = ${hear}</script>`));
    const seen = await browser.evaluate(
      (urls) => Promise.all(urls.map(async (url) => (await self.hear(url)).data)),
      urls,
    );
    assert.deepEqual(seen, Array(urls.length).fill('fired'));
  });

  it("runs timers in a micro-frontend's sandbox, and holds them while hidden", async () => {
    await browser.openHtml(pageWith());
    const seen = await browser.evaluate(runInSandbox, SOURCE);
    assert.deepEqual(seen, { errors: [], leftThePage: true, isOurs: true });
    await browser.evaluate(() => void self.sandbox.setTimeout(() => {}, 60_000));
    await browser.hide();
    const held = await browser.evaluate(() => [
      ...errors,
      ...self.sandbox.FrameTimers.getRuntime()
        .pending()
        .map(({ held }) => held),
    ]);
    assert.deepEqual(held, [true]);
  });

  describe('that gives our script no currentScript', () => {
    for (const [how, tag] of Object.entries({
      'as the source of a module': script(BUNDLE, 'type="module" data-background="throttle"'),
      'when a loader runs a bare copy of it, as jQuery does': `
        <script type="text/plain" src="${BUNDLE}" data-background="throttle"></script>
        <script>${SOURCE}</script>`,
    })) {
      it(`has its attributes read ${how}`, async () => {
        await browser.openHtml(pageWith(WARNINGS, tag));
        assert.deepEqual(await browser.evaluate(readPolicy), { policy: 'throttle', warnings: [] });
      });
    }

    it('has the default settings, quietly, if no tag names it', async () => {
      await browser.openHtml(pageWith(WARNINGS));
      await browser.evaluate((source) => void (0, eval)(source), SOURCE);
      assert.deepEqual(await browser.evaluate(readPolicy), { policy: 'auto', warnings: [] });
    });
  });

  it('cancels and lists a timer from before uninstall() and install()', async () => {
    await browser.openHtml(pageWith(script(BUNDLE)));
    const seen = await browser.evaluate(async () => {
      const handles = [setInterval(note('tick'), 30), requestAnimationFrame(note('frame'))];
      for (let round = 0; round < 2; round++) {
        FrameTimers.uninstall();
        FrameTimers.install();
      }
      const listed = FrameTimers.getRuntime().pending().length;
      clearInterval(handles[0]);
      cancelAnimationFrame(handles[1]);
      await nativeSleep(100);
      return { listed, log, left: FrameTimers.getRuntime().pending() };
    });
    assert.deepEqual(seen, { listed: 2, log: [], left: [] });
  });

  it('runs timers after a test has restored its mock of document.hidden with no event', async () => {
    await browser.openHtml(pageWith(script(BUNDLE, PAUSE)));
    for (const name of ['setTimeout', 'requestAnimationFrame']) {
      const wasHeld = await browser.evaluate(async (name) => {
        Object.defineProperty(document, 'hidden', { get: () => true, configurable: true });
        setTimeout(() => {}, 60_000);
        document.dispatchEvent(new Event('visibilitychange'));
        const [{ held }] = FrameTimers.getRuntime().pending();
        delete document.hidden;
        await new Promise((resolve) => self[name](resolve, 20));
        return held;
      }, name);
      assert.equal(wasHeld, true);
    }
  });

  it('gets no timers in an audio worklet, which has none to build on', async () => {
    await browser.openHtml(pageWith());
    const url = serveScript(`${SOURCE}
      const names = ['setTimeout', 'setImmediate', 'requestAnimationFrame'];
      registerProcessor('probe', class extends AudioWorkletProcessor {
        constructor() { super(); this.port.postMessage(names.filter((name) => name in globalThis)); }
        process() {}
      });`);
    const found = await browser.evaluate(async (url) => {
      const context = new OfflineAudioContext(1, 128, 44_100);
      await context.audioWorklet.addModule(url);
      const { port } = new AudioWorkletNode(context, 'probe');
      void context.startRendering();
      return new Promise((resolve) => (port.onmessage = ({ data }) => resolve(data)));
    }, url);
    assert.deepEqual(found, []);
  });

  it('gets what native timers give for a string that its security policy blocks', async () => {
    const results = [];
    for (const polyfill of ['', script(BUNDLE)]) {
      const headers = { 'content-security-policy': "script-src 'self'" };
      await browser.openHtml(pageWith(polyfill), { headers });
      results.push(await browser.evaluate(() => [setTimeout(';') > 0, setInterval(';') > 0]));
    }
    assert.deepEqual(results[1], results[0]);
  });

  describe('with a fake clock before us', () => {
    it('has its globals back when Sinon 13 is uninstalled', async () => {
      const fake = '<script>self.clock = part.fake()</script>';
      await browser.openHtml(pageWith(await partScript(browser, 'sinon-13'), fake, script(BUNDLE)));
      const areNative = await browser.evaluate(() => {
        setTimeout(() => {}, 10);
        self.clock.uninstall();
        return ['setTimeout', 'clearInterval', 'requestAnimationFrame'].map(
          (name) => name in self && isNative(self[name]),
        );
      });
      assert.deepEqual(areNative, [true, true, true]);
    });

    it('has frames and idle callbacks once a clock that left them alone is gone', async () => {
      const toFake = ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'];
      const fake = `<script>self.clock = part.fake(${JSON.stringify({ toFake })})</script>`;
      for (const use of ['', 'setTimeout(() => {}, 10)']) {
        await browser.openHtml(
          pageWith(await partScript(browser, 'sinon'), fake, script(BUNDLE)) +
            `<script>${use}; clock.uninstall()</script>`,
        );
        assert.deepEqual(await browser.evaluate(() => runEachKind()), EACH_KIND);
      }
    });

    it('has a working runtime once that clock is gone, and again under the next', async () => {
      await browser.openHtml(pageWith(await partScript(browser, 'sinon')));
      const seen = await browser.evaluate(async () => {
        const { createRuntime, getRuntime, install } = await import('/dist/index.js');
        let clock = part.fake();
        const runtimes = [getRuntime(), createRuntime()];
        for (const runtime of runtimes) runtime.setTimeout(note('stale'), 10);
        clock.uninstall();
        clock = part.fake();
        for (const runtime of runtimes) runtime.setTimeout(note('second clock'), 1000);
        clock.tick(1000);
        clock.uninstall();
        for (const runtime of runtimes) await new Promise(runtime.requestAnimationFrame);
        install();
        return [...log, ...(await runEachKind())];
      });
      assert.deepEqual(seen, ['second clock', 'second clock', ...EACH_KIND]);
    });
  });

  it("has Jasmine's clock drive its timers, if we load before Jasmine", async () => {
    const file = new URL(
      '../node_modules/jasmine-core/lib/jasmine-core/jasmine.js',
      import.meta.url,
    );
    await browser.openHtml(pageWith(script(BUNDLE), script(serveScript(readFileSync(file)))));
    const seen = await browser.evaluate(async () => {
      const { clock } = jasmine.getEnv();
      clock.install();
      setTimeout(note('hour'), 3_600_000);
      clock.tick(3_600_000);
      clock.uninstall();
      return [...log, ...(await runEachKind())];
    });
    assert.deepEqual(seen, ['hour', ...EACH_KIND]);
  });
});
