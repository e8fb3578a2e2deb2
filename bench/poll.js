import { setTimeout as sleep } from 'node:timers/promises';
import { startPollingTabs } from '../test-browser/support/polling-tabs.js';
import { printTable, withBrowser } from './support.js';

const TABS = 5;
const INTERVAL = 1000;
const MEASURE_MS = 20_000;

async function countRequests(browser, options) {
  const site = await startPollingTabs(browser, INTERVAL);
  try {
    while (site.tabs.length < TABS) await site.open(options);
    await sleep(2 * INTERVAL);
    const before = site.runs.length;
    await sleep(MEASURE_MS);
    return site.runs.length - before;
  } finally {
    await site.close();
  }
}

export default async function poll(engines) {
  const rows = [];
  for (const engine of engines) {
    await withBrowser(engine, async (browser) => {
      rows.push([
        engine,
        await countRequests(browser),
        await countRequests(browser, { background: 'throttle' }),
      ]);
    });
  }
  printTable(
    'Requests of five tabs in 20 s, at an interval of 1 s',
    ['Engine', 'setInterval', 'shared poll'],
    rows,
  );
}
