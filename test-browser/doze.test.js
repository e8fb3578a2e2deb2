/* global it, before, log, errors, part */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocketServer } from 'ws';
import { partScript } from './libraries/bundle.js';
import { BUNDLE, pageWith, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';
import { waitUntil } from './support/wait.js';

const DOZE = script(BUNDLE, 'data-background="doze" data-grace="0" data-wake-every="30 s"');
/** Runs are counted between these times after hiding. By the first, the slowest has run five times. */
const [FROM, UNTIL] = [12_000, 17_000];

/** Each runs in a frame of its own, once a second, with what `prepare` has made. */
const WORKS = {
  'a clock': [false, () => (document.body.textContent = Date.now())],
  'a GET by fetch': [false, ({ url }) => fetch(url)],
  'a GET by XHR': [false, ({ request }) => request('GET')],
  'sessionStorage.setItem': [false, () => sessionStorage.setItem('a', 1)],
  'a read-only transaction': [false, ({ database }) => database.transaction('store')],
  'a POST by fetch': [true, ({ url }) => fetch(url, { method: 'POST' })],
  'a PUT by XHR': [true, ({ request }) => request('PUT')],
  'a POST by XHR that is sent in a later task, as axios does': [
    true,
    ({ url }) => {
      const request = new XMLHttpRequest();
      request.open('POST', url);
      self.nativeSleep(0).then(() => request.send());
    },
  ],
  'a beacon': [true, ({ url }) => navigator.sendBeacon(url)],
  'a send on a socket': [true, ({ socket }) => socket.send('ping')],
  'localStorage.setItem in a microtask': [true, async () => localStorage.setItem('a', await 1)],
  'localStorage.removeItem': [true, () => localStorage.removeItem('a')],
  'a cookie': [true, () => (document.cookie = 'a=1; max-age=1')],
  'a write after the body of a response': [
    true,
    async ({ url }) => localStorage.setItem('a', await (await fetch(url)).text()),
  ],
  "a write in an XHR's load event": [
    true,
    ({ request }) => (request('GET').onload = () => localStorage.setItem('a', 1)),
  ],
  'a countdown in the title': [
    true,
    () => (document.title = `${(self.left = (self.left ?? 99) - 1)} s`),
  ],
  'a read-write transaction': [true, ({ database }) => database.transaction('store', 'readwrite')],
};

/** Each starts its own timers. */
const STARTS = {
  'a poll around fetch': [
    false,
    (run, { url }) => {
      const next = () => setTimeout(() => (run(), fetch(url).then(next)), 1000);
      next();
    },
  ],
  'a 16 ms loop': [
    false,
    (run) => {
      const next = () => setTimeout(() => (run(), next()), 16);
      next();
    },
  ],
  "a timeout after each of a socket's messages": [
    true,
    (run, { socket }) => (socket.onmessage = async () => setTimeout(run, await 1500)),
  ],
  "a timeout after each of an event stream's messages": [
    true,
    (run, { url }) => (new EventSource(`${url}/events`).onmessage = () => setTimeout(run, 1500)),
  ],
  'work in zero-delay slices': [
    true,
    (run) => {
      const next = () => setTimeout(() => (run(), next()));
      next();
    },
  ],
};

/** The page's own classes take the place of the platform's after us, and then it asks for reports. */
const SUBCLASSES = `<script type="module">
  import { onReport } from '/dist/report/index.js';
  self.WebSocket = class extends WebSocket {};
  self.XMLHttpRequest = class extends XMLHttpRequest {};
  onReport(() => {});
</script>`;

/** What else a frame loads after us, and which of the works it then does. */
const COMPANIONS = {
  'zone.js': {
    markup: (browser) => partScript(browser, 'zone'),
    works: ['a clock', 'a POST by fetch'],
  },
  'subclasses and then onReport': {
    markup: () => SUBCLASSES,
    works: ['a GET by XHR', 'a PUT by XHR', 'a send on a socket'],
  },
};

/**
 * In a hidden page, Chromium gives a 1 s interval only every other tick if its phase is close to
 * that of the wake-ups, as one in twenty is. So each of these starts at three phases.
 */
const PHASES = [0, 330, 660];

const AS_NATIVE = {
  '100 ms interval': (run) => setInterval(run, 100),
  '1 s interval': (run) => setInterval(run, 1000),
  'chain of 100 ms timeouts'(run) {
    const next = () => setTimeout(() => (run(), next()), 100);
    next();
  },
};

/** Runs in a frame. */
async function prepare(host) {
  const url = `http://${host}`;
  const opening = indexedDB.open('doze');
  opening.onupgradeneeded = () => opening.result.createObjectStore('store');
  await new Promise((resolve) => (opening.onsuccess = resolve));
  function request(method) {
    const xhr = new XMLHttpRequest();
    xhr.open(method, url);
    xhr.send();
    return xhr;
  }
  let socket;
  return {
    url,
    request,
    database: opening.result,
    get socket() {
      return (socket ??= new WebSocket(`ws://${host}`));
    },
  };
}

async function startServer() {
  const streams = [];
  const server = createServer((request, response) => {
    response.setHeader('access-control-allow-origin', '*');
    response.setHeader('access-control-allow-methods', '*');
    if (request.url !== '/events') return response.end();
    streams.push(response.writeHead(200, { 'content-type': 'text/event-stream' }));
  });
  const sockets = new WebSocketServer({ server });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const news = setInterval(() => {
    for (const socket of sockets.clients) socket.send('news');
    for (const stream of streams) stream.write('data: news\n\n');
  }, 500);
  function close() {
    clearInterval(news);
    for (const socket of sockets.clients) socket.terminate();
    server.closeAllConnections();
    server.close();
  }
  return { host: `127.0.0.1:${server.address().port}`, close };
}

function countAtMedianPhase(runs) {
  if (runs.every(({ phase }) => phase === undefined)) return runs.length;
  const counts = PHASES.map((one) => runs.filter(({ phase }) => phase === one).length);
  return counts.sort((a, b) => a - b)[1];
}

const sourceOf = (fn) =>
  /^[\w' ]+\(/.test(`${fn}`) && !/^async/.test(`${fn}`) ? `Object.values({ ${fn} })[0]` : `(${fn})`;

inEachEngine('a hidden page under doze or native', (browser) => {
  let counts;

  before('run every case in one hidden spell', async function () {
    this.timeout(90_000);
    const server = await startServer();
    const frames = {};
    function add(name, markup, start) {
      frames[name] = browser.serve(
        pageWith(
          markup,
          `<script type="module">
            const things = await (${prepare})('${server.host}');
            const times = (parent.runs[${JSON.stringify(name)}] = []);
            ${`${start}`.includes('socket') ? 'await new Promise((open) => (things.socket.onopen = open));' : ''}
            parent.starts.push(() => ${start}((phase) => void times.push({ time: Date.now(), phase }), things));
          </script>`,
        ),
      );
    }
    const everySecond = (work) =>
      `((run, things) => setInterval(() => (run(), (${work})(things)), 1000))`;
    for (const [name, [, work]] of Object.entries(WORKS)) add(name, DOZE, everySecond(work));
    for (const [name, [, start]] of Object.entries(STARTS)) add(name, DOZE, sourceOf(start));
    for (const [companion, { markup, works }] of Object.entries(COMPANIONS)) {
      const both = DOZE + (await markup(browser));
      for (const name of works)
        add(`${name}, with ${companion}`, both, everySecond(WORKS[name][1]));
    }
    add('control', '', everySecond(Object.name));
    for (const [name, start] of Object.entries(AS_NATIVE)) {
      const atEachPhase = `((run) => ${JSON.stringify(PHASES)}.forEach((phase) =>
        nativeSleep(phase).then(() => ${sourceOf(start)}(() => run(phase)))))`;
      add(`${name} without us`, '', atEachPhase);
      add(`${name} under native`, script(BUNDLE, 'data-background="native"'), atEachPhase);
    }

    try {
      await browser.reset();
      const tags = Object.values(frames).map((url) => `<iframe src="${url}"></iframe>`);
      await browser.openHtml(`<script>self.runs = {}; self.starts = []</script>${tags.join('')}`);
      const isReady = () => browser.evaluate((count) => self.starts.length === count, tags.length);
      await waitUntil(isReady, 'the frames', 40_000);
      await browser.evaluate(() => self.starts.forEach((start) => start()));
      await browser.evaluate((ms) => self.frames[0].nativeSleep(ms), PHASES.at(-1));
      await browser.hide();
      const hiddenAt = Date.now();
      await sleep(UNTIL);
      const isCounted = ({ time }) => time > hiddenAt + FROM && time < hiddenAt + UNTIL;
      const runs = Object.entries(await browser.evaluate(() => self.runs));
      counts = Object.fromEntries(
        runs.map(([name, times]) => [name, countAtMedianPhase(times.filter(isCounted))]),
      );
    } finally {
      await browser.reset();
      server.close();
    }
  });

  const cases = { ...WORKS, ...STARTS };
  for (const [companion, { works }] of Object.entries(COMPANIONS)) {
    for (const name of works) cases[`${name}, with ${companion}`] = WORKS[name];
  }
  for (const [name, [staysAwake]] of Object.entries(cases)) {
    it(`${staysAwake ? 'keeps awake' : 'puts to sleep'}: ${name}`, () => {
      // WebKit wakes a hidden page only every other second.
      assert.ok(counts.control >= 2, JSON.stringify(counts));
      // Chromium may give one at an unlucky phase only every other tick.
      if (staysAwake)
        assert.ok(counts[name] >= Math.floor(counts.control / 2), JSON.stringify(counts));
      else assert.equal(counts[name], 0, JSON.stringify(counts));
    });
  }

  for (const name of Object.keys(AS_NATIVE)) {
    it(`gives a ${name} the ticks that it has without us`, () => {
      const [native, ours] = [counts[`${name} without us`], counts[`${name} under native`]];
      assert.ok(
        native > 0 && Math.abs(ours - native) <= Math.max(1, native / 10),
        `${[native, ours]}`,
      );
    });
  }

  it('leaves the functions that it watches as they were, and uninstall puts them back', async () => {
    const READ = `<script>
      const read = () => [fetch, XMLHttpRequest.prototype.open, XMLHttpRequest.prototype.send,
        WebSocket.prototype.send, navigator.sendBeacon, localStorage.setItem, IDBDatabase.prototype.transaction];
      const failure = (call) => (async () => call())().catch((error) => error.name + error.message);
      self.observe = async () => [
        read().map((fn) => [fn.name, fn.length, fn.toString(), isNative(fn)]),
        await failure(() => fetch()),
        await failure(() => fetch('/', { get method() { throw new Error('mine'); } })),
        await failure(() => new XMLHttpRequest().send()),
        await failure(() => WebSocket.prototype.send.call({}, '')),
        (await fetch('/package.json')).status,
      ];
      self.originals = read();
      self.areOriginal = () => read().map((fn, index) => fn === originals[index]);
    </script>`;
    const seen = [];
    for (const markup of ['', DOZE]) {
      await browser.openHtml(pageWith(READ, markup));
      seen.push(await browser.evaluate(() => self.observe()));
    }
    assert.deepEqual(seen[1], seen[0]);
    const states = await browser.evaluate(() => {
      const installed = self.areOriginal();
      FrameTimers.uninstall();
      return [installed.some(Boolean), self.areOriginal().every(Boolean)];
    });
    assert.deepEqual(states, [false, true]);
  });

  it('reports a request once when an async wrapper of fetch comes after us, and then onReport', async () => {
    const wrapper = `<script>
      const inner = fetch;
      self.fetch = async (...args) => inner(...(await args));
    </script>`;
    await browser.openHtml(pageWith(DOZE, wrapper));
    await browser.evaluate(async () => {
      const { onReport } = await import('/dist/report/index.js');
      onReport((report) => (self.report = report));
    });
    await browser.hide();
    await browser.evaluate(async () => {
      await new Promise((resolve) => setTimeout(() => resolve(fetch('/package.json')), 10));
    });
    await browser.show();
    const { sources } = await waitUntil(() => browser.evaluate(() => self.report), 'the report');
    assert.deepEqual(
      sources.map(({ runs, requests }) => ({ runs, requests })),
      [{ runs: 1, requests: 1 }],
    );
  });

  for (const position of ['before', 'after']) {
    it(`passes each call once to a mock of fetch, and beside Sentry, ${position} us`, async () => {
      const mock =
        '<script>self.fetch = async (url) => (log.push(url), new Response("mocked"))</script>';
      const others = mock + (await partScript(browser, 'sentry'));
      await browser.openHtml(
        position === 'before' ? pageWith(others, DOZE) : pageWith(DOZE, others),
      );
      const seen = await browser.evaluate(async () => {
        FrameTimers.getRuntime().enterBackground();
        const response = await new Promise((resolve) => {
          setTimeout(() => resolve(fetch('/save', { method: 'POST' })), 10);
        });
        return [await response.text(), log, errors, await part.reports()];
      });
      assert.deepEqual(seen, ['mocked', ['/save'], [], []]);
    });
  }
});
