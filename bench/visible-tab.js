/* global works */
/* One browser of `pages.js`. It opens and measures each page that its parent asks for. */
import { on } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { serveBuilds } from './builds.js';
import { canReadProcessorTime, measureLoad } from './process-tree.js';
import { RUN_IN_SECONDS, SECONDS_PER_SAMPLE } from './settings.js';
import { SAVE_NATIVES, withBrowser } from './support.js';

/** A browser that uses less than this many ms a second has finished starting, or loading a page. */
const QUIET_LOAD = 15;
const START_UP = { windowMs: 2000, limitMs: 20_000 };
const PAGE_LOAD = { windowMs: 200, limitMs: 1000 };

async function settle({ windowMs, limitMs }) {
  if (!canReadProcessorTime()) return sleep(windowMs);
  const giveUpAt = performance.now() + limitMs;
  while ((await measureLoad(windowMs)) > QUIET_LOAD && performance.now() < giveUpAt);
}

/**
 * One figure for each second, which is the period of the clocks. A browser's own chores come in
 * bursts that dwarf a light page, and a median drops them more surely from many figures than few.
 */
async function measureEachSecond() {
  const parts = Math.max(Math.floor(SECONDS_PER_SAMPLE), 1);
  const ms = (1000 * SECONDS_PER_SAMPLE) / parts;
  const costs = [];
  while (costs.length < parts) costs.push(await measureLoad(ms, ms));
  return costs;
}

const STEPS = {
  /** Contender 0 is native, and the rest are the builds. */
  async open(browser, { contender, attributes }) {
    const script = ['', ...serveBuilds(browser, attributes)][contender];
    await browser.openHtml(`<!doctype html>${SAVE_NATIVES}${script}<body>`);
    await browser.evaluate(async () => void (self.works = await import('/bench/page-works.js')));
    await settle(PAGE_LOAD);
    return 'open';
  },
  async measureCost(browser, { work }) {
    await browser.evaluate((work) => works.start(work), work);
    await sleep(1000 * RUN_IN_SECONDS);
    const costs = await measureEachSecond();
    return { costs, calls: await browser.evaluate(() => works.callsPerSecond()) };
  },
  async measureElapsed(browser, { work }) {
    return { costs: [await browser.evaluate((work) => works.elapsedTime(work), work)], calls: 0 };
  },
};

await withBrowser(JSON.parse(process.argv[2]).engine, async (browser) => {
  await settle(START_UP);
  process.send('ready');
  for await (const [message] of on(process, 'message', { close: ['disconnect'] })) {
    process.send(await STEPS[message.step](browser, message));
  }
});
