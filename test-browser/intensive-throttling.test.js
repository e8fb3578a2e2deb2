/* global describe, it, beforeEach, afterEach */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocketServer } from 'ws';
import { selectedEngines } from '../scripts/lib/find-browsers.js';
import { BUNDLE, pageWith, readLog, script } from './support/fixtures.js';
import { launch } from './support/index.js';
import { waitUntil } from './support/wait.js';

const THROTTLING = '--enable-features=IntensiveWakeUpThrottling:grace_period_seconds/9';
const THROTTLED_AFTER_MS = 12_000;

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

    it('leaves a heartbeat its pace with no option and under doze, and slows a plain interval as ever', async () => {
      const dozing = browser.serve(
        pageWith(script(BUNDLE, 'data-background="doze" data-grace="0"')),
      );
      await browser.openHtml(pageWith(script(BUNDLE), `<iframe src="${dozing}"></iframe>`));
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

        const frame = self.frames[0];
        const frameSocket = new frame.WebSocket(socket.url);
        await new Promise((resolve) => (frameSocket.onopen = resolve));
        frame.setInterval(() => (self.log.push('under doze'), frameSocket.send('ping')), 2000);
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
      assert.ok(count('chain') >= 3 && count('under doze') >= 3, seen.join());
      assert.ok(count('fast') >= 3 && count('fast') <= 10, seen.join());
    });
  });
}
