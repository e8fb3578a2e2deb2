/* global ticks */
import { setTimeout as sleep } from 'node:timers/promises';
import { buildSync } from 'esbuild';
import { BUNDLE, printTable, SAVE_NATIVES, withBrowser } from './support.js';

const INTENSIVE = '--enable-features=IntensiveWakeUpThrottling:grace_period_seconds/10';
/** Past the grace period of intensive throttling. */
const SETTLE_MS = 12_000;
const MEASURE_MS = 60_000;

/** Each has a frame and a runtime to itself, so that one's wake-ups cannot serve another. */
const SOURCES = {
  'without us': 'native.setInterval(tick, 100)',
  native: `FrameTimers.install({ background: 'native' }); setInterval(tick, 100)`,
  throttle: `FrameTimers.install({ background: 'throttle' }); setInterval(tick, 100)`,
  run: `FrameTimers.install({ background: 'run' }); setInterval(tick, 100)`,
  'worker-timers': `(await import(peer)).setInterval(tick, 100)`,
};

async function countTicks(browser) {
  const options = { entryPoints: ['worker-timers'], bundle: true, format: 'esm', write: false };
  const peer = browser.serve(buildSync(options).outputFiles[0].text, { type: 'text/javascript' });
  const frames = Object.entries(SOURCES).map(([name, start]) => {
    const tick = `const tick = () => (parent.ticks['${name}'] ??= []).push(Date.now())`;
    const page = `${SAVE_NATIVES}${BUNDLE}<script type="module">const peer = '${peer}'; ${tick}; ${start}</script>`;
    return `<iframe src="${browser.serve(page)}"></iframe>`;
  });
  await browser.openHtml(`<script>self.ticks = {}</script>${frames.join('')}`);
  await browser.hide();
  const from = Date.now() + SETTLE_MS;
  await sleep(SETTLE_MS + MEASURE_MS + 500);
  const seen = await browser.evaluate(() => ticks);
  const inWindow = (time) => time >= from && time < from + MEASURE_MS;
  return Object.keys(SOURCES).map((name) => (seen[name] ?? []).filter(inWindow).length);
}

export default async function hidden(engines) {
  const rows = [];
  for (const name of engines) {
    rows.push([name, ...(await withBrowser(name, countTicks))]);
    if (name !== 'chromium') continue;
    const counts = await withBrowser(name, countTicks, { args: [INTENSIVE] });
    rows.push(['chromium, intensive', ...counts]);
  }
  printTable('Ticks in a hidden minute, of 600', ['Engine', ...Object.keys(SOURCES)], rows);
}
