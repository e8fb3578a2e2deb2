/* global it, log */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { BUNDLE, pageWith, readLog, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';
import { waitUntil } from './support/wait.js';

const SPINNER_CLICKS = 3;

/** Runs in the page. Logs, for each click, whether its spinner was laid out before its work. */
function showSpinnerOnClick(isAnimating) {
  const animate = () => requestAnimationFrame(animate);
  if (isAnimating) animate();
  document.querySelector('button').onclick = () => {
    const spinner = document.body.appendChild(document.createElement('hr'));
    let isLaidOut = false;
    new ResizeObserver(() => (isLaidOut = true)).observe(spinner);
    setTimeout(() => log.push(isLaidOut), 10);
    const end = performance.now() + 25;
    while (performance.now() < end);
  };
}

/** Runs in the page. */
function copyOnClick(delay) {
  function copy() {
    getSelection().selectAllChildren(document.querySelector('p'));
    log.push(document.execCommand('copy'));
  }
  document.querySelector('button').onclick = () => setTimeout(copy, delay);
}

inEachEngine('a timeout that a click sets', (browser) => {
  /** The log after `clicks` clicks, each of which adds an entry, on native timers and on ours. */
  async function logsOf({ first = '', main, clicks = 1 }) {
    const logs = {};
    for (const [timers, polyfill] of Object.entries({ native: '', ours: script(BUNDLE) })) {
      const body = `<button>Go</button><p>Text</p><script>${main}</script>`;
      await browser.openHtml(pageWith(`<script>${first}</script>`, polyfill, body));
      for (let count = 1; count <= clicks; count++) {
        await browser.click('button');
        // A driver's script may count as a gesture, so none runs until the timer is due.
        await sleep(40);
        await waitUntil(async () => (await readLog(browser)).length === count, 'the timeout');
      }
      logs[timers] = await readLog(browser);
    }
    return logs;
  }

  // WebKit's own overdue timeout precedes the frame.
  const pages = browser.name === 'webkit' ? {} : { 'a quiet': false, 'an animating': true };
  for (const [page, isAnimating] of Object.entries(pages)) {
    it(`lets a slow listener's spinner be laid out within its 10 ms, on ${page} page`, async () => {
      const main = `(${showSpinnerOnClick})(${isAnimating})`;
      const logs = await logsOf({ main, clicks: SPINNER_CLICKS });
      const mostly = (log) => log.filter(Boolean).length > SPINNER_CLICKS / 2;
      assert.ok(mostly(logs.native) && mostly(logs.ours), JSON.stringify(logs));
    });
  }

  for (const delay of [0, 10]) {
    it(`may copy after ${delay} ms where there is no navigator.userActivation`, async () => {
      const logs = await logsOf({
        first: 'delete Navigator.prototype.userActivation',
        main: `(${copyOnClick})(${delay})`,
      });
      assert.deepEqual(logs, { native: [true], ours: [true] });
    });
  }
});
