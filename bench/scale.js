/* global timers */
import { BUNDLE, heapInUse, median, openDevTools, printTable, withBrowser } from './support.js';

const SIZES = [100_000, 1_000_000];

async function prepare(count) {
  const { setAndClear } = await import('/bench/scale-works.js');
  self.timers = setAndClear(count);
  clearTimeout(setTimeout(() => {}));
}

function sample() {
  const start = performance.now();
  timers.set();
  timers.clear();
  return performance.now() - start;
}

async function open(browser, count) {
  await browser.openHtml(`<!doctype html>${BUNDLE}`);
  await browser.evaluate(prepare, count);
}

async function memory(browser) {
  const devTools = await openDevTools(browser);
  const rows = [['Bytes a pending timer'], ['Kilobytes left once all are cleared']];
  for (const count of SIZES) {
    await open(browser, count);
    const before = await heapInUse(devTools);
    await browser.evaluate(() => timers.set());
    rows[0].push(Math.round(((await heapInUse(devTools)) - before) / count));
    await browser.evaluate(() => timers.clear());
    rows[1].push(Math.round(((await heapInUse(devTools)) - before) / 1000));
  }
  printTable("Memory in Chromium's heap", ['Pending', ...SIZES], rows);
}

export default async function scale(engines) {
  const rows = [];
  for (const engine of engines) {
    await withBrowser(engine, async (browser) => {
      const row = [engine];
      for (const count of SIZES) {
        await open(browser, count);
        const times = [];
        while (times.length < 3) times.push(await browser.evaluate(sample));
        row.push(((median(times) * 1000) / count).toFixed(2));
      }
      rows.push(row);
    });
  }
  printTable('Microseconds for one set and clear', ['Pending', ...SIZES], rows);
  if (engines.includes('chromium')) await withBrowser('chromium', memory);
}
