import { readFileSync } from 'node:fs';
import { launch } from '../test-browser/support/index.js';

export const BUNDLE = '<script src="/dist/frame-timers.min.js"></script>';

/** Keeps the native functions as `native`, for scripts that load after it. */
export const SAVE_NATIVES = `<script>
  self.native = Object.fromEntries(
    ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'requestAnimationFrame']
      .map((name) => [name, self[name].bind(self)]),
  );
</script>`;

export function serveScript(browser, source, attributes = '') {
  const path = browser.serve(source, { type: 'text/javascript; charset=utf-8' });
  return `<script src="${path}" ${attributes}></script>`;
}

/** Found by Node, so that a linked `node_modules` works and a missing peer is an error. */
export const servePeer = (browser, file) =>
  serveScript(browser, readFileSync(new URL(import.meta.resolve(file))));

/** A driven Firefox records a stack for each callback that is set, as if its debugger were open. */
const AS_UNDRIVEN = { 'javascript.options.asyncstack': false };

export async function withBrowser(name, use, options) {
  const browser = await launch(name, { preferences: AS_UNDRIVEN, ...options });
  try {
    return await use(browser);
  } finally {
    await browser.close();
  }
}

/**
 * Samples each contender once a round, and returns a list of samples for each. A different one
 * opens each round, so that none always follows the same page.
 */
export async function takeTurns(contenders, rounds, sample) {
  const samples = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < contenders.length; turn++) {
      const index = (round + turn) % contenders.length;
      samples[index].push(await sample(contenders[index]));
    }
  }
  return samples;
}

export function printTable(title, header, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log(`\n### ${title}\n`);
  console.log([header, header.map(() => '---'), ...rows].map(line).join('\n'));
}

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** Chromium only. The browser's methods act on a new page from here on. */
export async function openDevTools(browser) {
  const page = await browser.playwrightPage();
  return page.context().newCDPSession(page);
}

export async function heapInUse(devTools) {
  await devTools.send('HeapProfiler.collectGarbage');
  return (await devTools.send('Runtime.getHeapUsage')).usedSize;
}
