import { BUILD_NAMES, serveBuilds } from './builds.js';
import { ROUNDS, selectRows } from './settings.js';
import { median, printTable, servePeer, takeTurns, withBrowser } from './support.js';

const SETIMMEDIATE = 'setimmediate/setImmediate.js';
/** A page has only one first run, which is short and noisy, so cold figures take more pages. */
const COLD_PAGES_PER_ROUND = 3;

/** With no `peer` script, the peer is native. */
const ROWS = [
  { name: 'debounce', title: 'Debounce: clear and set, 100,000 times' },
  { name: 'debounceApart', title: 'Debounce with microtasks between, 20,000 times' },
  { name: 'mixed', title: 'Set 10,000 mixed delays, clear in mixed order' },
  { name: 'timeouts', title: 'Set and fire 20,000 zero-delay timeouts' },
  {
    name: 'immediates',
    title: '20,000 immediates at once, against setimmediate',
    peer: SETIMMEDIATE,
  },
  { name: 'chain', title: 'A chain of 2,000 immediates, against setimmediate', peer: SETIMMEDIATE },
];

/** As a page meets the work: nothing is compiled yet, and the runtime has still to be made. */
async function cold(name) {
  const { timeOnce, workloads } = await import('/bench/workloads.js');
  return [await timeOnce(workloads[name])];
}

/** Compilers go on improving the code for about a second. */
async function warm(name) {
  const { time, workloads } = await import('/bench/workloads.js');
  const measure = () => time(workloads[name]);
  const warmAt = performance.now() + 1200;
  while (performance.now() < warmAt) await measure();
  return [await measure(), await measure(), await measure()];
}

/** For each build, a cold cell and a warm one. */
async function compare(browser, { name, peer }) {
  const scripts = [peer ? servePeer(browser, peer) : '', ...serveBuilds(browser)];
  async function cells(sample, rounds) {
    const samples = await takeTurns(scripts, rounds, async (script) => {
      await browser.openHtml(`<!doctype html>${script}`);
      return browser.evaluate(sample, name);
    });
    const [theirs, ...builds] = samples.map((list) => median(list.flat()));
    return builds.map(
      (ms) => `**${(theirs / ms).toFixed(2)}** (${theirs.toFixed(1)} / ${ms.toFixed(1)})`,
    );
  }
  return [...(await cells(cold, ROUNDS * COLD_PAGES_PER_ROUND)), ...(await cells(warm, ROUNDS))];
}

export default async function throughput(engines) {
  const rows = selectRows(ROWS);
  if (!rows.length) return;
  const columns = ['Cold', 'Warm'].flatMap((kind) => BUILD_NAMES.map((name) => `${kind}, ${name}`));
  for (const engine of engines) {
    const lines = [];
    await withBrowser(engine, async (browser) => {
      for (const row of rows) lines.push([row.title, ...(await compare(browser, row))]);
    });
    printTable(`Throughput in ${engine}: ratio (peer's ms / ours)`, ['Work', ...columns], lines);
  }
}
