/* global works */
import { setTimeout as sleep } from 'node:timers/promises';
import { BUILD_NAMES, serveBuilds } from './builds.js';
import { saveChart } from './chart.js';
import { canReadProcessorTime, measureLoad } from './process-tree.js';
import { ROUNDS, RUN_IN_SECONDS, SECONDS_PER_SAMPLE, selectRows } from './settings.js';
import { median, printTable, SAVE_NATIVES, takeTurns, withBrowser } from './support.js';

/** A browser that uses less than this many ms a second has finished starting, or loading a page. */
const QUIET_LOAD = 15;
const START_UP = { windowMs: 2000, limitMs: 20_000 };
const PAGE_LOAD = { windowMs: 200, limitMs: 1000 };
const MAX_CALLS_GAP = 0.05;
const TOLERANT = 'data-tolerance="0.1"';

/** The geometric mean is of these. */
const ORDINARY = [
  { name: 'slowIntervals', title: '20 intervals of 200 to 2,000 ms' },
  { name: 'poll', title: 'One 50 ms interval' },
  { name: 'timeoutChain', title: 'A chain of 25 ms timeouts' },
  { name: 'debounce', title: 'A 300 ms debounce on 100 events a second' },
  { name: 'animations', title: '200 animation callbacks a frame' },
  { name: 'clocks', title: '100 staggered 1 s clocks that write to the page' },
  { name: 'manyIntervals', title: '1,000 intervals of 100 to 1,000 ms' },
];
const WITH_TOLERANCE = [
  { name: 'tolerantClocks', work: 'clocks', title: 'The 100 clocks, tolerance 0.1' },
  { name: 'tolerantIntervals', work: 'manyIntervals', title: 'The 1,000 intervals, tolerance 0.1' },
].map((row) => ({ ...row, attributes: TOLERANT }));
const ELAPSED = [
  { name: 'sleeps', title: 'Elapsed ms: 100 awaited 10 ms sleeps' },
  { name: 'fastTicks', title: 'Elapsed ms: 200 ticks of a 5 ms interval' },
];
/** What the browser spends anyway. It is part of every other figure, and draws ratios towards 1. */
const FLOOR = { name: 'nothing', title: 'A page with no timers' };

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
  const costs = [];
  while (costs.length < parts) costs.push(await measureLoad((1000 * SECONDS_PER_SAMPLE) / parts));
  return costs;
}

async function sample(browser, row, script) {
  const work = row.work ?? row.name;
  await browser.openHtml(`<!doctype html>${SAVE_NATIVES}${script}<body>`);
  await browser.evaluate(async () => void (self.works = await import('/bench/page-works.js')));
  await settle(PAGE_LOAD);
  if (ELAPSED.includes(row)) {
    return { costs: [await browser.evaluate((work) => works.elapsedTime(work), work)] };
  }
  await browser.evaluate((work) => works.start(work), work);
  await sleep(1000 * RUN_IN_SECONDS);
  const costs = await measureEachSecond();
  return { costs, calls: await browser.evaluate(() => works.callsPerSecond()) };
}

/** Native's cost, and each build's with its ratio. */
async function compare(browser, row) {
  const scripts = ['', ...serveBuilds(browser, row.attributes)];
  const samples = await takeTurns(scripts, ROUNDS, (script) => sample(browser, row, script));
  const [native, ...builds] = samples.map((list) => ({
    cost: median(list.flatMap(({ costs }) => costs)),
    calls: median(list.map(({ calls }) => calls ?? 0)),
  }));
  if (row !== FLOOR) for (const build of builds) build.ratio = native.cost / build.cost;
  return { title: row.title, native, builds };
}

function geometricMean(results) {
  const builds = BUILD_NAMES.map((_, index) => {
    const product = results.reduce((product, { builds }) => product * builds[index].ratio, 1);
    return { ratio: product ** (1 / results.length) };
  });
  return { title: 'The geometric mean of those seven', builds };
}

async function compareAll(browser, rows) {
  await settle(START_UP);
  const results = [];
  for (const row of rows) {
    results.push(await compare(browser, row));
    // A mean of fewer rows would look like the headline figure, and not be it.
    if (row === ORDINARY.at(-1) && results.length === ORDINARY.length) {
      results.push(geometricMean(results));
    }
  }
  return results;
}

function print(engine, results) {
  const cost = (side) => side?.cost?.toFixed(1) ?? '';
  const ratio = (build) => (build.ratio ? `**${build.ratio.toFixed(2)}**` : '');
  printTable(
    `Pages in ${engine}: processor time of all its processes, in ms a second`,
    ['Work', 'native', ...BUILD_NAMES.flatMap((name) => [name, `native / ${name}`])],
    results.map(({ title, native, builds }) => [
      title,
      cost(native),
      ...builds.flatMap((build) => [cost(build), ratio(build)]),
    ]),
  );
  // A ratio could be won by running fewer callbacks.
  for (const { title, native, builds } of results.filter(({ native }) => native)) {
    builds.forEach(({ calls }, index) => {
      if (Math.abs(calls - native.calls) <= MAX_CALLS_GAP * native.calls) return;
      const counts = `native ${native.calls.toFixed(1)}, ${BUILD_NAMES[index]} ${calls.toFixed(1)}`;
      console.log(`\nUnequal work in "${title}". Callbacks a second: ${counts}.`);
    });
  }
}

export default async function pages(engines) {
  let rows = selectRows([...ORDINARY, ...WITH_TOLERANCE, FLOOR, ...ELAPSED]);
  if (!canReadProcessorTime()) {
    console.log("Processor time comes from Linux's /proc, so only elapsed time is measured here.");
    rows = rows.filter((row) => ELAPSED.includes(row));
  }
  if (!rows.length) return;
  const tables = [];
  for (const engine of engines) {
    tables.push(await withBrowser(engine, (browser) => compareAll(browser, rows)));
    print(engine, tables.at(-1));
  }
  if (!process.env.CHART) return;
  const bars = tables[0].map(({ title }, index) => ({
    title,
    ratios: tables.map((results) => results[index].builds[0].ratio),
  }));
  saveChart(
    process.env.CHART,
    engines,
    bars.filter(({ title }) => title !== FLOOR.title),
  );
}
