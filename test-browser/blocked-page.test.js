/* global it, before, after, log */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { BUNDLE, logWith, pageWith, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

const BLOCKED_MS = 80;

/** Runs in the page. Logs each timer's first call, and any call that comes inside `block`. */
function prepare(block, { isInTimer, isAnimating }) {
  let isBlocked = false;
  const record = (name) => () => {
    const entry = isBlocked ? `${name} while blocked` : name;
    if (!log.includes(entry)) log.push(entry);
  };
  function setTimers() {
    setTimeout(record('zero-delay timeout'));
    setTimeout(record('timeout'), 30);
  }
  function blockPage() {
    isBlocked = true;
    block();
    isBlocked = false;
    // Falls due after all the others, so that none is still to come when the log is read.
    setTimeout(record('done'), 40);
  }

  const animate = () => requestAnimationFrame(animate);
  if (isAnimating) animate();
  setInterval(record('interval'), 20);
  const button = document.querySelector('button');
  if (isInTimer) {
    button.addEventListener('click', () => (setTimeout(blockPage), setTimers()));
  } else {
    // Two listeners, because microtasks run between them and can start a wake-up.
    button.addEventListener('click', setTimers);
    button.addEventListener('click', blockPage);
  }
}

async function startSlowServer() {
  const server = createServer((request, response) => {
    const headers = { 'access-control-allow-origin': '*', 'cache-control': 'no-store' };
    setTimeout(() => response.writeHead(200, headers).end(), BLOCKED_MS);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

inEachEngine('a blocked page', (browser) => {
  let server;
  before('start a slow server', async () => (server = await startSlowServer()));
  after(() => server.close().closeAllConnections());

  const throughDialog = () => browser.clickThroughDialog('button', BLOCKED_MS);
  const BLOCKS = {
    'confirm()': { source: () => `confirm('Go on?')`, click: throughDialog },
    'alert()': { source: () => `alert('Done')`, click: throughDialog },
    'a synchronous request': {
      source: () => `const request = new XMLHttpRequest();
        request.open('GET', 'http://127.0.0.1:${server.address().port}', false);
        request.send()`,
      click: () => browser.click('button'),
    },
  };

  for (const [name, place, options] of [
    ['confirm()', 'a click listener', {}],
    ['alert()', 'a click listener of an animating page', { isAnimating: true }],
    ['alert()', 'a timeout', { isInTimer: true }],
    ['a synchronous request', 'a click listener', {}],
    [
      'a synchronous request',
      'a timeout of an animating page',
      { isInTimer: true, isAnimating: true },
    ],
  ]) {
    it(`runs no timeout or interval inside ${name} in ${place}, and loses none`, async () => {
      const { source, click } = BLOCKS[name];
      const ran = {};
      for (const [timers, polyfill] of Object.entries({ native: '', ours: script(BUNDLE) })) {
        const main = `(${prepare})(() => { ${source()} }, ${JSON.stringify(options)})`;
        await browser.openHtml(pageWith(polyfill, `<button>Go</button><script>${main}</script>`));
        await click();
        ran[timers] = (await logWith(browser, 'done')).sort();
      }
      const expected = ['done', 'interval', 'timeout', 'zero-delay timeout'];
      assert.deepEqual(ran, { native: expected, ours: expected });
    });
  }
});
