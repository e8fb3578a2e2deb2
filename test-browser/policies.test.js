/* global it, log, note, native, nativeSleep, fired, spans, warnings */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { BUNDLE, logWith, pageWith, PAUSE, readLog, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';
import { waitUntil } from './support/wait.js';

const WORKER_URL = 'data-worker-url="/dist/clock-worker.js"';

/** Records each tick of an interval for every policy, and each span for which the page is hidden. */
function startClocks(period) {
  self.fired = { page: [], native: [], pause: [], freeze: [], throttle: [], run: [] };
  self.spans = [];
  const record = (name) => () => fired[name].push([performance.now(), document.hidden]);
  self.startedAt = performance.now();
  for (const background of ['pause', 'freeze', 'throttle', 'run']) {
    const options = { delay: period, repeat: true, background };
    FrameTimers.getRuntime().schedule(record(background), options);
  }
  setInterval(record('page'), period);
  native.setInterval.call(self, record('native'), period);
  document.addEventListener('visibilitychange', () => {
    if (document.hidden) spans.push([performance.now()]);
    else spans.at(-1).push(performance.now());
  });
}

function captureWarnings() {
  self.warnings = [];
  console.warn = (message) => warnings.push(message);
}

inEachEngine('background policies', (browser) => {
  const openWith = (attributes, policy) =>
    browser.openHtml(pageWith(script(BUNDLE, attributes)), {
      headers: policy && { 'content-security-policy': policy },
    });

  it('each do what they promise, side by side, through several hidings', async () => {
    const period = 200;
    await openWith('data-background="Run"');
    await browser.evaluate(startClocks, period);
    for (let cycle = 0; cycle < 3; cycle++) {
      await browser.hide();
      await sleep(1300);
      await browser.show();
      await sleep(300);
    }
    const seen = await browser.evaluate(() => {
      return { fired, spans, startedAt: self.startedAt, now: performance.now() };
    });
    const whileHidden = (name) => seen.fired[name].filter(([, hidden]) => hidden).length;
    const hiddenTime = (until) =>
      seen.spans.reduce((sum, [from, to]) => sum + Math.max(Math.min(to, until) - from, 0), 0);
    const asked = hiddenTime(Infinity) / period;

    assert.deepEqual([whileHidden('pause'), whileHidden('freeze')], [0, 0]);
    assert.ok(whileHidden('throttle') >= 2, 'throttle goes on');
    assert.ok(whileHidden('run') >= asked * 0.7, 'run keeps its pace');
    assert.ok(whileHidden('page') >= asked * 0.7, "the page's policy is run");

    // Pause: each return has one overdue tick, not the six that were missed, and then its own.
    seen.spans.forEach(([, shownAt], index) => {
      const until = seen.spans[index + 1]?.[0] ?? seen.now;
      const leftAt = seen.spans[index][0];
      const { length } = seen.fired.pause.filter(([time]) => time > leftAt && time <= until);
      assert.ok(length >= 1 && length <= 2 + Math.ceil((until - shownAt) / period), `${length}`);
    });

    // Freeze: the nth tick comes only after n periods of visible time.
    assert.ok(seen.fired.freeze.length >= 2, 'freeze goes on when shown');
    seen.fired.freeze.forEach(([time], index) => {
      assert.ok(time - seen.startedAt - hiddenTime(time) >= (index + 1) * period - 50);
    });
  });

  it('deliver 98% of a 100 ms interval under run, where native delivers about 10%', async () => {
    await openWith('');
    await browser.evaluate(startClocks, 100);
    await browser.hide();
    await sleep(7500);
    const [run, natively] = await browser.evaluate(() => {
      // Sixty periods, from a second after hiding, when throttling has set in.
      const from = spans[0][0] + 1000;
      const count = (ticks) => ticks.filter(([time]) => time >= from && time < from + 6000).length;
      return [count(fired.run), count(fired.native)];
    });
    assert.ok(run >= 59, `${run} of 60 under run`);
    assert.ok(natively <= 12, `${natively} of 60 natively`);
  });

  /** Counts the ticks of a 50 ms interval on a page that is hidden for two seconds or more. */
  async function countHiddenTicks() {
    await browser.evaluate(captureWarnings);
    await browser.evaluate(() => void setInterval(note('tick'), 50));
    await browser.hide();
    return browser.evaluate(async () => {
      log.length = 0;
      await nativeSleep(2100);
      return { ticks: log.length, warnings, errors: self.errors };
    });
  }

  for (const [cause, attributes, policy] of [
    ['a policy forbids workers', '', "worker-src 'none'"],
    ['workerUrl does not load', 'data-worker-url="/missing.js"'],
  ]) {
    it(`fall back from run to throttle, with one warning, when ${cause}`, async () => {
      await openWith(`data-background="run" ${attributes}`, policy);
      const { ticks, warnings, errors } = await countHiddenTicks();
      assert.ok(ticks >= 1, 'timers go on');
      assert.deepEqual([warnings.length, errors], [1, []]);
      assert.match(warnings[0], /"throttle".*\(.+\).*workerUrl/);
    });
  }

  it('run fully with workerUrl, under a strict policy with Trusted Types', async () => {
    const policy =
      "default-src 'self'; require-trusted-types-for 'script'; trusted-types frame-timers";
    await openWith(`data-background="run" ${WORKER_URL}`, policy);
    const { ticks, warnings } = await countHiddenTicks();
    assert.deepEqual(warnings, []);
    assert.ok(ticks >= 25, `${ticks} ticks`);
  });

  it('lose no timer when the worker dies', async () => {
    const dying = browser.serve('onmessage = () => close()', { type: 'text/javascript' });
    await openWith(`data-background="run" data-worker-url="${dying}"`);
    await browser.hide();
    await browser.evaluate(() => [200, 100].forEach((delay) => setTimeout(note(delay), delay)));
    assert.deepEqual(await logWith(browser, 200), [100, 200]);
  });

  it('keep the page cacheable with the worker running, and the time left on its timers', async () => {
    await openWith('data-background="run"');
    await browser.evaluate(() => {
      self.ticks = 0;
      setInterval(() => self.ticks++, 50);
      const runtime = FrameTimers.getRuntime();
      runtime.schedule(note('minute'), { delay: 60_000, label: 'monotonic' });
      runtime.schedule(note('minute'), { delay: 60_000, label: 'wall', clock: 'wall' });
      for (const type of ['pagehide', 'pageshow']) {
        addEventListener(type, ({ persisted }) => {
          const [, monotonic, wall] = runtime.pending().map(({ timeLeft }) => timeLeft);
          log.push({ persisted, monotonic, wall });
        });
      }
    });
    const ticksTenTimes = async () => {
      await browser.evaluate(() => (self.ticks = 0));
      await waitUntil(() => browser.evaluate(() => self.ticks >= 10), 'ten ticks');
    };
    await browser.hide();
    await ticksTenTimes();
    await browser.show();

    await browser.leave();
    await sleep(1000);
    await browser.back();
    assert.ok(await browser.evaluate(() => 'ticks' in self), 'the page was cached');
    // The page can be read a moment before its `pageshow` is sent.
    await waitUntil(() => browser.evaluate(() => log.length > 1), 'pageshow');
    const [left, returned] = await readLog(browser);
    assert.deepEqual([left.persisted, returned.persisted], [true, true]);
    assert.ok(left.monotonic - returned.monotonic < 500, 'a monotonic timer stood still');
    assert.ok(left.wall - returned.wall >= 900, 'a wall-clock timer went on');

    await ticksTenTimes();
    await browser.hide();
    await ticksTenTimes();
  });

  it('go on with a chain of tasks that the back/forward cache interrupted', async () => {
    await openWith('');
    await browser.evaluate(() => {
      self.links = 0;
      setImmediate(function link() {
        self.links++;
        setImmediate(link);
      });
      addEventListener('pageshow', () => (self.links = 0));
      addEventListener('pagehide', () => setTimeout(note('set on leaving')));
    });
    await browser.leave();
    await browser.back();
    assert.ok(await browser.evaluate(() => 'links' in self), 'the page was cached');
    assert.deepEqual(await logWith(browser, 'set on leaving'), ['set on leaving']);
    await waitUntil(() => browser.evaluate(() => self.links > 5000), 'the chain to go on');
  });

  it('run a first timer that is set as the page enters the back/forward cache', async () => {
    await openWith('');
    await browser.evaluate(() => addEventListener('pagehide', () => setTimeout(note('first'))));
    await browser.leave();
    await browser.back();
    assert.deepEqual(await logWith(browser, 'first'), ['first']);
  });

  it('leave no worker behind after dispose', async () => {
    await openWith('');
    await browser.hide();
    const closed = await browser.evaluate(async () => {
      const { terminate } = Worker.prototype;
      Worker.prototype.terminate = function () {
        log.push('terminate');
        terminate.call(this);
      };
      const runtime = FrameTimers.createRuntime({ background: 'run' });
      await runtime.sleep(100);
      runtime.dispose();
      return log;
    });
    assert.deepEqual(closed, ['terminate']);
  });

  it('hold timers and frame observers in a background that is entered by hand', async () => {
    await openWith(PAUSE);
    const [entered, left] = await browser.evaluate(async () => {
      const runtime = FrameTimers.getRuntime();
      runtime.enterBackground();
      setTimeout(note('timeout'), 10);
      const observed = new Promise((resolve) => runtime.observeFrames(resolve));
      observed.then(note('frame'));
      await nativeSleep(200);
      const entered = [...log];
      runtime.leaveBackground();
      await Promise.all([observed, runtime.sleep(20)]);
      return [entered, log.sort()];
    });
    assert.deepEqual([entered, left], [[], ['frame', 'timeout']]);
  });
});
