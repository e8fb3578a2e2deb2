/* global describe, it, beforeEach, afterEach */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import {
  advanceClock,
  hiddenReport,
  pendingTimers,
  setVisibility,
  useFrameTimers,
} from 'frame-timers/playwright';
import { BUNDLE, logWith, pageWith, PAUSE, readLog, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

const inline = (code) => `<script>${code}</script>`;
/** Logs the state in which the document starts, and each change. */
const WATCH = inline(`
  self.seen = [document.visibilityState];
  document.addEventListener('visibilitychange', () => seen.push(document.visibilityState));`);
const seenIn = (frame) => frame.evaluate(() => self.seen);
const policies = async (frame) => (await pendingTimers(frame)).map((timer) => timer.policy);

inEachEngine('frame-timers/playwright', (browser) => {
  // Playwright cannot drive WebKitGTK.
  if (browser.name === 'webkit') return;

  let page;
  let context;
  const urlOf = (...parts) => browser.origin + browser.serve(pageWith(...parts));
  const open = (...parts) => page.goto(urlOf(...parts));
  const otherOriginUrl = (...parts) => browser.otherOrigin + browser.serve(pageWith(...parts));
  const iframe = (url) => `<iframe src="${url}"></iframe>`;
  const TIMER = inline('setTimeout(() => {}, 1e6)');

  /** For what would outlive the test in a shared context: its init scripts and its clock. */
  async function useOwnContext() {
    context = await page.context().browser().newContext();
    page = await context.newPage();
  }
  beforeEach(async () => void (page = await browser.playwrightPage()));
  afterEach(async () => {
    await context?.close();
    context = undefined;
  });

  describe('useFrameTimers', () => {
    it("installs before the page's scripts, in each frame, navigation and page of a context", async () => {
      await useOwnContext();
      await useFrameTimers(context, { background: 'freeze' });
      await open(TIMER);
      await open(TIMER, iframe(urlOf(TIMER)), iframe(otherOriginUrl(TIMER)));
      const second = await context.newPage();
      await second.goto(urlOf(TIMER));
      const found = await Promise.all([...page.frames(), second].map(policies));
      assert.deepEqual(found, Array(4).fill(['freeze']));
    });

    it("installs only what the browser lacks with globals: 'missing'", async () => {
      await useFrameTimers(page, { globals: 'missing' });
      await open(inline('log.push(isNative(setTimeout), typeof setImmediate)'));
      assert.deepEqual(await readLog(browser), [true, 'function']);
    });

    it('keeps the native functions and records origins with dev', async () => {
      await useFrameTimers(page, { dev: true });
      await open(
        inline(`log.push(isNative(originalSetTimeout), isNative(setTimeout));
          (function leak() { setInterval(() => {}, 1e6); })();`),
      );
      assert.deepEqual(await readLog(browser), [true, false]);
      assert.match((await pendingTimers(page))[0].origin, /leak/);
    });

    it('shares its runtime and options with a copy of the bundle that the page loads', async () => {
      await useFrameTimers(page, { background: 'freeze' });
      await open(TIMER, script(BUNDLE), TIMER);
      assert.deepEqual(await policies(page), ['freeze', 'freeze']);
    });

    it('runs the timers of a pop-up whose global was read before it loaded', async () => {
      await useOwnContext();
      await useFrameTimers(context);
      await open();
      const child = urlOf(
        inline(`setTimeout(() => opener.log.push('child'), 10);
          opener.pendingInChild = self.FrameTimers?.getRuntime().pending().length;`),
      );
      await page.evaluate((url) => void window.open(url).setTimeout, child);
      await page.waitForFunction(() => self.log.includes('child'), null, {
        polling: 20,
        timeout: 5000,
      });
      assert.equal(await page.evaluate(() => self.pendingInChild), 1);
    });

    it('lets the later call win, in whichever order the init scripts run', async () => {
      const scripts = [];
      const collector = { addInitScript: async (source) => scripts.push(source), frames: () => [] };
      await useFrameTimers(collector, { background: 'throttle', dev: true });
      await setVisibility(collector, 'visible');
      await useFrameTimers(collector, { background: 'freeze' });
      await setVisibility(collector, 'hidden');
      await page.addInitScript(scripts.reverse().join(';\n'));
      await open(WATCH, TIMER);
      const [{ policy, origin }] = await pendingTimers(page);
      assert.deepEqual([policy, typeof origin], ['freeze', 'string']);
      assert.deepEqual(await seenIn(page), ['hidden']);
    });
  });

  describe('install: false', () => {
    it("leaves the app to install, and keeps Playwright's waits going", async () => {
      await useFrameTimers(page, { install: false });
      await open(TIMER);
      await assert.rejects(pendingTimers(page), /nothing is installed/);
      await setVisibility(page, 'hidden');
      await open(script(BUNDLE, PAUSE), TIMER, inline('self.polls = 0'));
      await page.waitForFunction(() => ++self.polls > 3, null, { polling: 20, timeout: 5000 });
      assert.deepEqual(await policies(page), ['pause']);
    });

    it('refuses options that nothing would use', async () => {
      await assert.rejects(
        useFrameTimers(page, { install: false, grace: 1 }),
        /grace has no effect/,
      );
    });
  });

  describe('hiddenReport', () => {
    it('reports on the time hidden, and shows the page again', async () => {
      await useFrameTimers(page, { background: 'native' });
      await open(WATCH, inline("setInterval(function poll() { fetch('/package.json') }, 100)"));
      const { hiddenFor, sources } = await hiddenReport(page, 600);
      const [{ name, runs, requests }] = sources;
      assert.ok(hiddenFor >= 590 && runs > 0);
      assert.deepEqual([name, requests], ['poll', runs]);
      assert.deepEqual(await seenIn(page), ['visible', 'hidden', 'visible']);
      assert.equal(sources[0].paths, undefined);
      const withPaths = await hiddenReport(page, 600, { paths: true });
      assert.equal(withPaths.sources[0].paths[0].pattern, '/package.json');
    });

    it('says what to do for a page without frame-timers', async () => {
      await open();
      await assert.rejects(hiddenReport(page, 10), /call useFrameTimers/);
    });
  });

  describe('advanceClock', () => {
    async function openPoll(options) {
      await useOwnContext();
      await page.clock.install({ time: 0 });
      await useFrameTimers(page, options);
      await open();
      await page.clock.pauseAt(100_000);
      await page.evaluate(() => {
        self.count = 0;
        setTimeout(async function poll() {
          self.count++;
          await (await fetch('/package.json')).json();
          setTimeout(poll, 5000);
        }, 5000);
      });
      await setVisibility(page, 'hidden');
    }

    for (const [background, least, most] of [
      ['auto', 21, 24],
      ['native', 21, 24],
      ['doze', 12, 14],
      ['pause', 0, 0],
    ]) {
      it(`runs a poll around fetch as often as real time does, under ${background}`, async () => {
        await openPoll({ background });
        await advanceClock(page, 120_000);
        const count = await page.evaluate(() => self.count);
        assert.ok(count >= least && count <= most, `${count} requests`);
      }).timeout(60_000);
    }

    it('lets a named poll sleep after its second run, and run once on return', async () => {
      await openPoll({ requests: { '/package.json': 'pause' } });
      await advanceClock(page, 60_000);
      const [{ policy, pattern, held }] = await pendingTimers(page);
      const count = () => page.evaluate(() => self.count);
      assert.deepEqual([await count(), policy, pattern, held], [2, 'pause', '/package.json', true]);
      await setVisibility(page, 'visible');
      await advanceClock(page, 1000);
      assert.equal(await count(), 3);
    }).timeout(60_000);

    /** Resolves to the runs in 22 s of a 5 s poll, whose answers' bodies come `lag` ms after their headers. */
    async function countNoStoreRuns(read, lag) {
      const server = createServer((_, response) => {
        response.writeHead(200, {
          'cache-control': 'private, no-store',
          'content-type': 'application/json',
          'access-control-allow-origin': '*',
        });
        response.write('[');
        setTimeout(() => response.end(']'), lag);
      });
      await once(server.listen(0, '127.0.0.1'), 'listening');
      try {
        await useOwnContext();
        await page.clock.install({ time: 0 });
        await useFrameTimers(page);
        await open();
        await page.clock.pauseAt(100_000);
        await page.evaluate(`self.count = 0;
          setTimeout(async function poll() {
            const response = await fetch('http://127.0.0.1:${server.address().port}/status');
            await ${read};
            count++;
            setTimeout(poll, 5000);
          }, 5000)`);
        await advanceClock(page, 22_000);
        return await page.evaluate(() => self.count);
      } finally {
        server.close();
        server.closeAllConnections();
      }
    }

    for (const [what, read, lag] of [
      ['only the status', 'response.ok', 0],
      ['the slow body', 'response.json()', 500],
      ['every other body', '(count % 2 || response.clone().text())', 500],
    ]) {
      it(`runs a poll that reads ${what} of a no-store answer`, async () => {
        assert.equal(await countNoStoreRuns(read, lag), 4);
      }).timeout(60_000);
    }

    if (browser.name !== 'chromium') return;

    it('keeps socket.io connected only if the test sends its pings between advances', async () => {
      await useOwnContext();
      await page.clock.install();
      await useFrameTimers(page);
      let server, onPong;
      await page.routeWebSocket(/socket\.io/, (route) => {
        server = route;
        route.onMessage((text) => (text === '40' ? route.send('40{"sid":"b"}') : onPong()));
        route.send('0{"sid":"a","upgrades":[],"pingInterval":25000,"pingTimeout":20000}');
      });
      await open(
        script('/node_modules/socket.io-client/dist/socket.io.js'),
        inline(`io({ transports: ['websocket'], reconnection: false })
          .on('connect', note('connect')).on('disconnect', (reason) => log.push(reason));`),
      );
      await page.waitForFunction(() => self.log.length > 0);
      for (let pings = 0; pings < 3; pings++) {
        await advanceClock(page, 25_000);
        await new Promise((resolve) => ((onPong = resolve), server.send('2')));
      }
      assert.deepEqual(await page.evaluate(() => self.log), ['connect']);
      await advanceClock(page, 50_000);
      assert.deepEqual(await page.evaluate(() => self.log), ['connect', 'ping timeout']);
    }).timeout(60_000);

    for (const [how, leave] of [
      ['reloads', 'fetch("/never"); location.reload()'],
      [
        'removes its frame',
        'frames[0].fetch("/never"); fetch("/package.json").then(() => document.querySelector("iframe").remove())',
      ],
    ]) {
      it(`does not wait for a request that is lost when the page ${how}`, async () => {
        await useOwnContext();
        await page.clock.install();
        await page.route('**/never', () => {});
        await open(iframe(urlOf()), inline(`setTimeout(() => { ${leave} }, 5000)`));
        await advanceClock(page, 7000);
      }).timeout(60_000);
    }

    it('gives up on a request that never ends, and names it with no secret', async () => {
      await useOwnContext();
      await page.clock.install();
      await page.route('**/never*', () => {});
      await open(inline("setTimeout(() => fetch('/never?access_token=secret'), 5000)"));
      await assert.rejects(advanceClock(page, 10_000), /gave up .* GET http:\S+\/never, which/);
    }).timeout(60_000);
  });

  describe('pendingTimers', () => {
    it('lists the timers of an app that imported the module', async () => {
      await open(`<script type="module">
        import '/dist/auto.js';
        setInterval(() => {}, 1e6);
        clearTimeout(setTimeout(() => {}, 1e6));
      </script>`);
      assert.equal(await page.evaluate(() => typeof FrameTimers), 'undefined');
      assert.deepEqual(
        (await pendingTimers(page)).map((timer) => timer.kind),
        ['interval'],
      );
    });

    it('says so when nothing is installed', async () => {
      await open();
      await assert.rejects(pendingTimers(page), /nothing is installed in http.*useFrameTimers/);
    });
  });

  describe('setVisibility', () => {
    it('gives the page and its timers what a really hidden tab gives', async () => {
      async function record(hide, show) {
        await page.goto(
          urlOf(
            inline(`for (const target of [window, document]) {
              target.addEventListener('visibilitychange', (event) => {
                const { hidden, webkitHidden, visibilityState } = document;
                const { bubbles, cancelable, eventPhase } = event;
                log.push([visibilityState, hidden, webkitHidden, bubbles, cancelable, eventPhase].join());
              });
            }`),
          ),
        );
        await hide();
        await browser.evaluate(() => {
          setTimeout(self.note('held'), 10);
          requestAnimationFrame(self.note('frame'));
          // In this order, because a hidden page can lose its core for longer than the delay.
          setImmediate(self.note('immediate'));
          FrameTimers.getRuntime().schedule(self.note('run'), { delay: 100, background: 'run' });
        });
        await logWith(browser, 'run');
        await show();
        const seen = await logWith(browser, 'held', 'frame');
        // Whether a task or a frame comes first after the listeners is up to the engine.
        return [...seen.slice(0, -2), ...seen.slice(-2).sort()];
      }
      await useFrameTimers(page, { background: 'pause' });
      const real = await record(browser.hide, browser.show);
      const emulated = await record(
        () => setVisibility(page, 'hidden'),
        () => setVisibility(page, 'visible'),
      );
      assert.deepEqual(emulated, real);
      assert.deepEqual(
        real.map((line) => line.split(',')[0]),
        ['hidden', 'hidden', 'immediate', 'run', 'visible', 'visible', 'frame', 'held'],
      );
    });

    it('lets a page doze under page.clock, and fires what is overdue after its listeners', async () => {
      await useOwnContext();
      await useFrameTimers(page, { background: 'doze' });
      await page.clock.install();
      await open(
        inline(`setInterval(note('tick'), 5000);
          document.addEventListener('visibilitychange', () => log.push(document.visibilityState));`),
      );
      await setVisibility(page, 'hidden');
      await page.clock.runFor(100_000);
      await page.evaluate(() => (self.log.length = 0));
      await page.clock.runFor(120_000);
      await setVisibility(page, 'visible');
      await page.clock.runFor(100);
      const seen = await page.evaluate(() => self.log.slice(0, 4));
      assert.deepEqual(seen, ['tick', 'tick', 'visible', 'tick']);
    });

    it('fires visibilitychange only on a change', async () => {
      await open(WATCH);
      for (const state of ['visible', 'hidden', 'hidden', 'visible', 'visible']) {
        await setVisibility(page, state);
      }
      assert.deepEqual(await seenIn(page), ['visible', 'hidden', 'visible']);
    });

    it('fires nothing more as a hidden page unloads, and lets a visible one turn hidden', async () => {
      const COUNT = inline(`document.addEventListener('visibilitychange', () => {
        sessionStorage.seen = (sessionStorage.seen ?? '') + document.visibilityState + ' ';
      })`);
      await open(COUNT);
      await setVisibility(page, 'hidden');
      await open(COUNT);
      await setVisibility(page, 'visible');
      await open();
      assert.equal(await page.evaluate(() => sessionStorage.seen), 'hidden visible hidden ');
    });

    it('covers frames of any origin and those attached later, and waits for no lazy one', async () => {
      await open(
        WATCH,
        iframe(urlOf(WATCH)),
        iframe(otherOriginUrl(WATCH).replace('127.0.0.1', 'localhost')),
      );
      const early = page.frames();
      await setVisibility(page, 'hidden');
      const url = otherOriginUrl(WATCH);
      await page.evaluate(async (src) => {
        const add = (properties) =>
          document.body.appendChild(Object.assign(document.createElement('iframe'), properties));
        add({ loading: 'lazy', style: 'margin-top: 50000px', src: `${src}?lazy` });
        await new Promise((onload) => add({ src, onload }));
      }, url);
      await setVisibility(page, 'visible');
      const seen = await Promise.all(early.map(seenIn));
      assert.deepEqual(seen, Array(3).fill(['visible', 'hidden', 'visible']));
      assert.deepEqual(await seenIn(page.frame({ url })), ['hidden', 'visible']);
    });

    it('lasts across navigations, so that a page can load hidden', async () => {
      await setVisibility(page, 'hidden');
      await useFrameTimers(page, { background: 'pause' });
      await open(WATCH, inline("setTimeout(note('timeout'), 10)"));
      await page.evaluate(() => FrameTimers.getRuntime().sleep(150, { background: 'run' }));
      assert.deepEqual([await seenIn(page), await readLog(browser)], [['hidden'], []]);
      await setVisibility(page, 'visible');
      await logWith(browser, 'timeout');
      await open(WATCH);
      assert.deepEqual(await seenIn(page), ['visible']);
    });
  });

  describe('while the timers are paused', () => {
    async function openPaused(...parts) {
      await useFrameTimers(page, { background: 'pause' });
      await setVisibility(page, 'hidden');
      await open(inline("setTimeout(note('timeout'), 10)"), ...parts);
    }

    it('waitForFunction goes on polling, by frame or by interval', async () => {
      await openPaused(script(BUNDLE), inline('self.polls = 0'));
      for (const polling of ['raf', 20]) {
        await page.waitForFunction(() => ++self.polls % 8 === 0, null, { polling, timeout: 5000 });
      }
      await page.evaluate(() => void setTimeout(() => {}, 1e6));
      assert.equal((await pendingTimers(page)).length, 2);
      assert.deepEqual(await readLog(browser), []);
    });

    it('locators, actions and waitForTimeout work', async () => {
      await openPaused(`<input><button onclick="log.push(document.querySelector('input').value)">`);
      await page.locator('input').fill('typed');
      await page.locator('button').click();
      await page.waitForTimeout(50);
      assert.deepEqual(await readLog(browser), ['typed']);
    });
  });

  describe('page.clock', () => {
    it('lets a test see a grace end, and keepAwake go on', async () => {
      await useOwnContext();
      await page.clock.install({ time: 0 });
      await useFrameTimers(page, { background: 'pause', grace: 3500 });
      await open();
      await page.clock.pauseAt(100_000);
      await page.evaluate(() => void setInterval(self.note('tick'), 1000));
      await setVisibility(page, 'hidden');
      const ticksAfter = (ms) =>
        page.clock.runFor(ms).then(() => page.evaluate(() => self.log.length));
      assert.equal(await ticksAfter(10_000), 3);
      assert.equal((await pendingTimers(page))[0].held, true);
      await page.evaluate(() => void FrameTimers.keepAwake());
      assert.equal(await ticksAfter(2000), 6);
    });

    const steps = {
      clock: () => page.clock.install({ time: 0 }),
      useFrameTimers: () => useFrameTimers(page, { background: 'pause' }),
      goto: () => open(),
    };
    for (const order of [
      ['clock', 'useFrameTimers', 'goto'],
      ['useFrameTimers', 'clock', 'goto'],
      ['useFrameTimers', 'goto', 'clock'],
    ]) {
      it(`drives our timers, under their policy, in the order ${order.join(', ')}`, async () => {
        await useOwnContext();
        for (const step of order) await steps[step]();
        await page.clock.pauseAt(100_000);
        await page.evaluate(() => {
          const start = Date.now();
          const note = (name) => () => self.log.push(`${name} ${Date.now() - start}`);
          for (const delay of [10, 10, 12, 5000, 20_000, 60_000])
            setTimeout(note('timeout'), delay);
          setInterval(note('tick'), 1000);
        });
        const takeLog = () => page.evaluate(() => self.log.splice(0));
        assert.equal((await pendingTimers(page)).length, 7);

        await page.clock.runFor(2000);
        assert.deepEqual(await takeLog(), [
          ...['timeout 10', 'timeout 10', 'timeout 12'],
          ...['tick 1000', 'tick 2000'],
        ]);
        await page.clock.fastForward(8000);
        // After a jump the clock fires in the order of creation.
        assert.deepEqual(await takeLog(), ['timeout 10000', 'tick 10000']);
        await page.clock.pauseAt(130_000);
        assert.deepEqual(await takeLog(), ['timeout 30000', 'tick 30000']);

        await setVisibility(page, 'hidden');
        await page.clock.runFor(60_000);
        assert.deepEqual(await takeLog(), []);
        await setVisibility(page, 'visible');
        await page.clock.runFor(100);
        // Each has a timeout of its own, and the clock adds 1 ms to one that a timer sets.
        assert.deepEqual(await takeLog(), ['tick 90000', 'timeout 90001']);
      });
    }
  });
});
