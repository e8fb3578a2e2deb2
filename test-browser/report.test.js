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
  return { host: `127.0.0.1:${server.address().port}`, seen, sockets, close };
}

async function listen(options = {}) {
  const { onReport } = await import('/dist/report/index.js');
  self.reports = [];
  onReport((report) => reports.push(report), options);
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

  it('lists masked requests with paths, and counts the sockets that closed', async () => {
    const server = await startServer();
    try {
      await browser.openHtml(pageWith(script(BUNDLE), '<script>self.Saved = WebSocket</script>'));
      await browser.evaluate(listen, { paths: true });
      await browser.evaluate(async (host) => {
        const sockets = [new WebSocket(`ws://${host}`), new self.Saved(`ws://${host}`)];
        const each = (handler) =>
          Promise.all(
            sockets.map((socket) => new Promise((resolve) => (socket[handler] = resolve))),
          );
        await each('onopen');
        sockets[1].send('hello');
        self.closing = each('onclose');
      }, server.host);
      await browser.hide();
      await browser.evaluate(async () => {
        const once = (work) => new Promise((resolve) => setTimeout(() => resolve(work()), 10));
        await Promise.all([
          once(() => fetch('/users/17/feed?token=secret')),
          once(() => {
            const request = new XMLHttpRequest();
            request.open('post', '/graphql');
            request.send('{"operationName":"Inbox","query":"query Inbox { secret }"}');
          }),
          once(() => localStorage.setItem('report', 'secret')),
        ]);
      });
      for (const socket of server.sockets.clients) socket.close();
      await browser.evaluate(async () => void (await self.closing));
      await browser.show();
      const { sources, socketsClosed } = await nextReport();
      assert.deepEqual(
        sources
          .map(({ paths, otherWrites }) =>
            JSON.stringify([otherWrites, ...paths.map(Object.values)]),
          )
          .sort(),
        ['[0,["GET","/users/*/feed",true,1]]', '[0,["POST","/graphql#Inbox",true,1]]', '[1]'],
      );
      assert.equal(socketsClosed, 2);
    } finally {
      server.close();
    }
  });

  it('does not come after leaving by a link and coming back, and comes for the next stay', async () => {
    await browser.openHtml(pageWith(script(BUNDLE)));
    await browser.evaluate(listen);
    await browser.evaluate(() => {
      setInterval(() => {}, 5);
      self.onpageshow = ({ persisted }) => (self.isRestored = persisted);
    });
    await browser.leave();
    await browser.back();
    await waitUntil(() => browser.evaluate(() => self.isRestored), 'a restored page');
    await browser.hide().then(() => sleep(500));
    await browser.show();
    await nextReport();
    const areLong = await browser.evaluate(() => reports.map(({ hiddenFor }) => hiddenFor >= 400));
    assert.deepEqual(areLong, [true]);
  });

  // Only Chromium's driver can freeze a tab.
  if (browser.name === 'chromium') {
    it('comes as a hidden tab is frozen', async () => {
      const listener = `<script type="module">
        import { onReport } from '/dist/report/index.js';
        const channel = new BroadcastChannel('reports');
        onReport(({ sources }) => channel.postMessage(sources[0].name));
        document.onvisibilitychange = () => setTimeout(function nap() { channel.postMessage('hidden'); });
      </script>`;
      await browser.evaluate(() => {
        self.reports = [];
        self.channel = new BroadcastChannel('reports');
        self.channel.onmessage = ({ data }) => reports.push(data);
      });
      const tab = await browser.openOtherTab(browser.serve(pageWith(script(BUNDLE), listener)));
      try {
        await tab.show();
        await browser.show();
        await nextReport();
        await tab.freeze();
        await waitUntil(() => browser.evaluate(() => reports.includes('nap')), 'the report');
      } finally {
        await tab.close();
      }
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
