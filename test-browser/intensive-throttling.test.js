/* global describe, it, before, after */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocketServer } from 'ws';
import { selectedEngines } from '../scripts/lib/find-browsers.js';
import { BUNDLE, pageWith, script } from './support/fixtures.js';
import { launch } from './support/index.js';

/** The clock turns routine in its seventh second, and Chromium's throttling starts in the ninth. */
const DOZE = script(BUNDLE, 'data-background="doze" data-grace="6 s"');
const THROTTLING = '--enable-features=IntensiveWakeUpThrottling:grace_period_seconds/9';
const HIDDEN_MS = 20_000;

if (selectedEngines().includes('chromium')) {
  describe("doze under Chromium's intensive throttling", function () {
    this.timeout(120_000);
    let browser;
    let server;
    before(async () => {
      server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
      browser = await launch('chromium', { args: [THROTTLING] });
    });
    after(async () => {
      await browser?.close();
      server.close();
    });

    it('keeps the pace of a heartbeat beside a clock that turns routine', async () => {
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
