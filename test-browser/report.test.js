/* global it, reports, counts */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocketServer } from 'ws';
import { partScript } from './libraries/bundle.js';
import { BUNDLE, pageWith, PAUSE, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';
import { waitUntil } from './support/wait.js';

async function startServer() {
  const seen = [];
  const server = createServer((request, response) => {
    seen.push(request.url);
    response.writeHead(200, { 'access-control-allow-origin': '*' }).end();
  });
  const sockets = new WebSocketServer({ server });
  sockets.on('connection', (socket) => socket.on('message', () => seen.push('message')));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  function close() {
    for (const socket of sockets.clients) socket.terminate();
    server.closeAllConnections();
    server.close();
  }
  return { host: `127.0.0.1:${server.address().port}`, seen, close };
}

async function listen() {
  const { onReport } = await import('/dist/report/index.js');
  self.reports = [];
  onReport((report) => reports.push(report));
}

inEachEngine('a report of a really hidden page', (browser) => {
  const nextReport = () => waitUntil(() => browser.evaluate(() => reports[0]), 'the report');

  for (const background of ['native', 'throttle']) {
    it(`has the counts of the server and of the callbacks, under ${background}`, async () => {
      const server = await startServer();
      try {
        await browser.openHtml(pageWith(script(BUNDLE, `data-background="${background}"`)));
        await browser.evaluate(listen);
        await browser.hide();
        await browser.evaluate(async (host) => {
          const socket = new WebSocket(`ws://${host}`);
          await new Promise((resolve) => (socket.onopen = resolve));
          self.counts = 0;
          const handle = setInterval(async function send() {
            if (++self.counts === 2) clearInterval(handle);
            const request = new XMLHttpRequest();
            request.open('GET', `http://${host}/xhr?${counts}`);
            request.send();
            const sentLater = new XMLHttpRequest();
            sentLater.open('GET', `http://${host}/sent-later?${counts}`);
            self.nativeSleep(0).then(() => sentLater.send());
            navigator.sendBeacon(`http://${host}/beacon`);
            await Promise.resolve();
            socket.send('ping');
            await fetch(`http://${host}/fetch?${counts}`);
            fetch(`http://${host}/after-a-response?${Math.random()}`);
          }, 200);
        }, server.host);
        await waitUntil(() => server.seen.length === 12, 'twelve requests');
        await browser.show();
        const { sources, wakeUps } = await nextReport();
        assert.deepEqual(
          sources.map(({ name, runs, requests }) => [name, runs, requests]),
          [['send', 2, 10]],
        );
        assert.ok(wakeUps >= 2 && wakeUps <= 4, `${wakeUps} wake-ups`);
      } finally {
        server.close();
      }
    });
  }

  for (const wrapper of ['zone', 'sentry']) {
    it(`names the app's own lines beneath ${wrapper}, with no query`, async () => {
      const code = 'setTimeout(() => {}, 50);\nsetTimeout(() => {}, 60);';
      const app = browser.serve(`self.start = () => {\n${code} };`, { type: 'text/javascript' });
      const parts = [script(BUNDLE, `${PAUSE} data-dev`), await partScript(browser, wrapper)];
      await browser.openHtml(pageWith(...parts, script(`${app}?key=secret`)));
      await browser.evaluate(listen);
      await browser.evaluate(() => void setTimeout(() => {}, 1e6));
      await browser.hide();
      await browser.evaluate(() => self.start());
      await sleep(100);
      await browser.show();
      const report = await nextReport();
      const lines = report.sources.map(
        ({ origin }) => new RegExp(`^.*${app}:(\\d)`).exec(origin)?.[1],
      );
      assert.deepEqual(lines.filter(Boolean).sort(), ['2', '3'], JSON.stringify(report));
      assert.doesNotMatch(JSON.stringify(report), /secret/);
    });
  }

  it('comes at pagehide for a page that never returns, and not for one that was visible', async () => {
    const listener = `<script type="module">
      import { onReport } from '/dist/report/index.js';
      onReport(({ hiddenFor }) => (sessionStorage.reports += ' ' + (hiddenFor >= 400)));
      self.isListening = true;
    </script>`;
    for (const isHidden of [false, true]) {
      await browser.openHtml(pageWith(script(BUNDLE), listener));
      await waitUntil(() => browser.evaluate(() => self.isListening), 'the module');
      await browser.evaluate(() => void (sessionStorage.reports = 'reports:'));
      if (isHidden) await browser.hide().then(() => sleep(500));
      await browser.leave();
      const seen = await browser.evaluate(() => sessionStorage.reports);
      assert.equal(seen, isHidden ? 'reports: true' : 'reports:');
    }
  });
});
