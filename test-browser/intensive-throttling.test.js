/* global describe, it, beforeEach, afterEach */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocketServer } from 'ws';
import { selectedEngines } from '../scripts/lib/find-browsers.js';
import { BUNDLE, pageWith, readLog, script } from './support/fixtures.js';
import { launch } from './support/index.js';
import { waitUntil } from './support/wait.js';

/** The clock turns routine in its seventh second, and Chromium's throttling starts in the ninth. */
const DOZE = script(BUNDLE, 'data-background="doze" data-grace="6 s"');
const THROTTLING = '--enable-features=IntensiveWakeUpThrottling:grace_period_seconds/9';
const THROTTLED_AFTER_MS = 12_000;
const HIDDEN_MS = 20_000;

if (selectedEngines().includes('chromium')) {
  describe("Chromium's intensive throttling", function () {
    this.timeout(120_000);
    let browser;
    let server;
    beforeEach(async () => {
      server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
      browser = await launch('chromium', { args: [THROTTLING] });
    });
    afterEach(async () => {
      await browser?.close();
      server.close();
    });

    it('leaves a heartbeat its pace with no option, and slows a plain interval as ever', async () => {
      await browser.openHtml(pageWith(script(BUNDLE)));
      await browser.evaluate(async (port) => {
        const socket = new WebSocket(`ws://127.0.0.1:${port}`);
        await new Promise((resolve) => (socket.onopen = resolve));
        const ping = (name) => (self.log.push(name), socket.send('ping'));
        self.native.setInterval.call(self, () => ping('native'), 1000);
        setInterval(self.note('plain'), 1000);
        setInterval(() => ping('interval'), 2000);
        setInterval(() => ping('fast'), 100);
        setTimeout(function link() {
          ping('chain');
          setTimeout(link, 1000);
        }, 1000);
      }, server.address().port);
      await browser.hide();
      await sleep(THROTTLED_AFTER_MS);
      await browser.evaluate(() => void (self.log.length = 0));
      // The heartbeat is the clock here, so that a slow machine changes no count.
      const hasFourBeats = () => self.log.filter((name) => name === 'interval').length >= 4;
      await waitUntil(() => browser.evaluate(hasFourBeats), 'four beats', 15_000);
      const seen = await readLog(browser);
      const count = (name) => seen.filter((entry) => entry === name).length;
      assert.ok(count('native') <= 1 && count('plain') <= 1, seen.join());
      assert.ok(count('chain') >= 3, seen.join());
      assert.ok(count('fast') >= 3 && count('fast') <= 10, seen.join());
    });

    it('leaves a heartbeat its pace under doze, beside a clock that turns routine', async () => {
      await browser.openHtml(pageWith('<script>self.nativeInterval = setInterval</script>', DOZE));
      await browser.evaluate(async (port) => {
        const socket = new WebSocket(`ws://127.0.0.1:${port}`);
        await new Promise((resolve) => (socket.onopen = resolve));
        self.runs = { native: 0, clock: 0, heartbeat: 0 };
        self.nativeInterval(() => self.runs.native++, 1000);
        setInterval(() => self.runs.clock++, 500);
        setInterval(() => (self.runs.heartbeat++, socket.send('ping')), 5500);
      }, server.address().port);
      await browser.hide();
      await sleep(HIDDEN_MS);
      const runs = await browser.evaluate(() => self.runs);
      assert.ok(runs.native < 15 && runs.clock < 15, JSON.stringify(runs));
      assert.equal(runs.heartbeat, 3, JSON.stringify(runs));
    });
  });
}
