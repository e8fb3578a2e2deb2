/* global describe, it, before, after, log, note, errors, nativeSleep */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { partScript } from './libraries/bundle.js';
import { BUNDLE, logWith, pageWith, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';
import { waitUntil } from './support/wait.js';

/** Echoes each request, and adds its path to `seen`. */
async function startApi(seen) {
  const server = createServer(async (request, response) => {
    const { method, url } = request;
    seen.push(url);
    const body = await text(request).catch(() => '');
    response.writeHead(200, { 'access-control-allow-origin': '*', 'cache-control': 'no-store' });
    // Browsers wait for a part of the body, to guess its type.
    if (url.startsWith('/endless')) response.write(' '.repeat(2048));
    else response.end(JSON.stringify({ method, url, body }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

/** Runs in the page. Its timers start as the page is hidden. */
function startApp(api) {
  function start() {
    setInterval(function byFetch() {
      log.push('/by-fetch');
      fetch(`${api}/by-fetch`);
    }, 1000);
    setTimeout(function byXhr() {
      log.push('/by-xhr');
      const request = new XMLHttpRequest();
      request.open('POST', `${api}/by-xhr`);
      request.onload = () => setTimeout(byXhr, 1000);
      request.send('{}');
    }, 1000);
    setInterval(() => fetch(`${api}/save`, { method: 'POST', body: 'draft' }), 1000);
  }
  document.addEventListener('visibilitychange', () => {
    if (document.hidden) return start();
    log.length = 0;
    // This is due after all that is overdue, and before any next run.
    setTimeout(note('caught up'), 20);
  });
}

/** Runs in the page. Each use of the platform starts in a timer's callback, and gives what it saw. */
async function useRequests(api) {
  const failureOf = (promise) =>
    promise.then(
      () => 'no failure',
      (error) => error.name ?? error,
    );
  // Firefox 153 can hold a GET for good behind a cancelled one of the same URL, without us too.
  const endless = () => `/endless?${Math.random()}`;
  const post = (body) => new Request(`${api}/echo`, { method: 'POST', body });
  function sendXhr(request, path, afterSend) {
    const events = [];
    for (const type of ['load', 'abort', 'error'])
      request.addEventListener(type, () => events.push(type));
    request.open('POST', api + path);
    return new Promise((resolve) => {
      request.onloadend = () => resolve([events, request.status, request.responseText]);
      request.send('by XHR');
      afterSend?.();
    });
  }
  function untilUnhandled(reason, fail) {
    return new Promise((resolve) => {
      addEventListener('unhandledrejection', (event) => {
        if (event.reason !== reason) return;
        event.preventDefault();
        resolve(true);
      });
      fail();
      // zone.js reports some rejections in its own way.
      nativeSleep(1000).then(() => resolve(false));
    });
  }
  const failedStream = (reason) => new ReadableStream({ pull: (stream) => stream.error(reason) });

  const uses = {
    async request() {
      const request = post('whole');
      const response = await fetch(request);
      return [
        request.bodyUsed,
        response.bodyUsed,
        await response.clone().text(),
        await response.json(),
      ];
    },
    async requestWhoseBodyIsReplaced() {
      const request = post('kept');
      const { body } = await (await fetch(request, { body: 'other' })).json();
      return [body, request.bodyUsed];
    },
    async bodies() {
      const bodies = [
        '{"method":"a"}',
        new Blob(['blob']),
        new URLSearchParams('a=1'),
        new Uint8Array([65]),
      ];
      const send = (body) => fetch(new URL('/echo', api), { method: 'POST', body });
      return Promise.all(bodies.map(async (body) => (await (await send(body)).json()).body));
    },
    async bodyReadTwice() {
      const response = await fetch(`${api}/echo`);
      return [(await response.arrayBuffer()).byteLength, await failureOf(response.blob())];
    },
    abortBefore: () => failureOf(fetch(`${api}/echo`, { signal: AbortSignal.abort() })),
    async abortInTheBody() {
      const controller = new AbortController();
      const body = (await fetch(api + endless(), { signal: controller.signal })).text();
      controller.abort();
      return failureOf(body);
    },
    async stream() {
      const { body } = await fetch(api + endless());
      const wasLocked = body.locked;
      const reader = body.getReader();
      const { done, value } = await reader.read();
      await reader.cancel();
      return [wasLocked, done, value[0], await reader.read()];
    },
    badArguments: () =>
      Promise.all(
        [[], [null, 1], ['http://']].map((args) => failureOf((async () => fetch(...args))())),
      ),
    ignoredFailure() {
      const reason = new Error('ignored');
      return untilUnhandled(reason, () => void failedStream(reason).getReader().read());
    },
    ignoredFetch() {
      const signal = AbortSignal.abort(new Error('aborted'));
      return untilUnhandled(signal.reason, () => void fetch(`${api}/echo`, { signal }));
    },
    async subclasses() {
      class OwnRequest extends Request {}
      class OwnXhr extends XMLHttpRequest {}
      class OwnResponse extends Response {
        json = async () => ['own', await super.json()];
      }
      const request = new OwnXhr();
      return Promise.all([
        fetch(new OwnRequest(`${api}/echo`)).then((response) => response.json()),
        new OwnResponse('1').json(),
        request instanceof XMLHttpRequest,
        sendXhr(request, '/echo'),
      ]);
    },
    promises: () =>
      [fetch(`${api}/echo`), new Response('').text()].map((promise) => promise instanceof Promise),
    abortedXhr() {
      const request = new XMLHttpRequest();
      return sendXhr(request, endless(), () => nativeSleep(20).then(() => request.abort()));
    },
    mocked: () =>
      Promise.all([
        fetch(`${api}/mocked`).then((response) => response.text()),
        sendXhr(new XMLHttpRequest(), '/mocked'),
      ]),
    functions() {
      const { open, send } = XMLHttpRequest.prototype;
      const { json, text, blob, arrayBuffer } = Response.prototype;
      const { read } = ReadableStreamDefaultReader.prototype;
      const all = [fetch, open, send, json, text, blob, arrayBuffer, read, navigator.sendBeacon];
      return all.map(({ name, length }) => `${name} ${length}`);
    },
    async zone() {
      const inZone = (resolve) => fetch(`${api}/echo`).then(() => resolve(self.Zone.current.name));
      return (
        self.Zone &&
        new Promise((resolve) => self.Zone.current.fork({ name: 'app' }).run(() => inZone(resolve)))
      );
    },
  };

  const seen = { unhandled: [] };
  const listener = ({ reason }) => seen.unhandled.push(reason.message);
  addEventListener('unhandledrejection', listener);
  for (const [name, use] of Object.entries(uses)) {
    seen[name] = await new Promise((resolve) => setTimeout(() => resolve(use()), 10));
  }
  removeEventListener('unhandledrejection', listener);
  return JSON.stringify({ ...seen, errors });
}

/** Runs in the page. It resolves once a timer has taken a policy, which shows that runs are followed. */
async function enterBackground(api) {
  const runtime = FrameTimers.getRuntime();
  runtime.enterBackground();
  const probe = setInterval(() => fetch(`${api}/echo`), 10);
  while (!runtime.pending().some(({ pattern }) => pattern)) await nativeSleep(10);
  clearInterval(probe);
}

inEachEngine('named requests', (browser) => {
  const seen = [];
  let server;
  let api;
  before(async () => {
    server = await startApi(seen);
    api = `http://127.0.0.1:${server.address().port}`;
  });
  after(() => {
    server.close();
    server.closeAllConnections();
  });

  describe('in a hidden tab', () => {
    const countOf = (path, paths) => paths.filter((one) => one === path).length;
    let whileHidden;
    let held;
    let onReturn;

    before('hide the tab once', async function () {
      this.timeout(60_000);
      await browser.reset();
      const attribute = 'data-requests="/by-fetch pause, /by-xhr pause"';
      await browser.openHtml(pageWith(script(BUNDLE, attribute)));
      await browser.evaluate(startApp, api);
      await browser.hide();
      const readHeld = () =>
        FrameTimers.getRuntime()
          .pending()
          .filter(({ held }) => held);
      const hasSlept = async () => {
        held = await browser.evaluate(readHeld);
        return held.length === 2 && held.every(({ timeLeft }) => timeLeft === 0);
      };
      await waitUntil(hasSlept, 'both polls to be overdue', 30_000);
      const saves = countOf('/save', seen);
      await waitUntil(() => countOf('/save', seen) >= saves + 2, 'two more saves');
      whileHidden = [...seen];
      await browser.show();
      const entries = await logWith(browser, 'caught up');
      onReturn = entries.slice(0, entries.indexOf('caught up'));
    });

    for (const path of ['/by-fetch', '/by-xhr']) {
      it(`lets the poll of ${path} sleep after its second run, and run once on return`, () => {
        const { policy } = held.find(({ pattern }) => pattern === path);
        assert.deepEqual(
          [policy, countOf(path, whileHidden), countOf(path, onReturn)],
          ['pause', 2, 1],
        );
      });
    }

    it('lets saves go out while the polls sleep', () => {
      assert.deepEqual(whileHidden.slice(-2), ['/save', '/save']);
    });
  });

  describe('change nothing that a page can see', () => {
    const OURS = script(BUNDLE, 'data-requests="/echo throttle, /mocked pause, /endless#a doze"');
    const use = async () => JSON.parse(await browser.evaluate(useRequests, api));

    for (const [title, library] of [
      ['alone'],
      ['with zone.js', 'zone'],
      ['with Sentry', 'sentry'],
      ["with MSW's interceptors", 'msw'],
    ]) {
      it(`${title}, on a visible page and in a run in the background`, async () => {
        const other = library ? await partScript(browser, library) : '';
        await browser.openHtml(pageWith(other));
        const expected = await use();
        assert.equal(expected.request[3].body, 'whole');
        assert.equal(expected.mocked[0] === 'from the mock', library === 'msw');
        const orders = { before: [other, OURS], ...(library && { after: [OURS, other] }) };
        for (const [order, scripts] of Object.entries(orders)) {
          await browser.openHtml(pageWith(...scripts));
          const visible = await use();
          await browser.evaluate(enterBackground, api);
          assert.deepEqual(
            { order, visible, background: await use() },
            { order, visible: expected, background: expected },
          );
        }
      });
    }
  });
});
