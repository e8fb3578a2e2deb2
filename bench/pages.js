/*
 * Ordinary pages. A shared machine's speed changes from one second to the next, so native timers and
 * each build have a browser of their own, and all are measured in the same seconds.
 */
import { once } from 'node:events';
import { BUILD_NAMES } from './builds.js';
import { saveChart } from './chart.js';
import { ask, nextMessage, startChild } from './child.js';
import { canReadProcessorTime } from './process-tree.js';
import { ROUNDS, selectRows } from './settings.js';
import { median, printTable } from './support.js';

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

/** Native's cost, and each build's with its ratio. In each round, each has another browser. */
async function compare(browsers, row, firstTurn) {
  const { attributes, name, work = name } = row;
  const step = ELAPSED.includes(row) ? 'measureElapsed' : 'measureCost';
  const rounds = [];
  for (let turn = firstTurn; turn < firstTurn + ROUNDS; turn++) {
    const inTurn = browsers.map((_, contender) => browsers[(contender + turn) % browsers.length]);
    await Promise.all(
      inTurn.map((browser, contender) => ask(browser, { step: 'open', contender, attributes })),
    );
    rounds.push(await Promise.all(inTurn.map((browser) => ask(browser, { step, work }))));
  }
  const [native, ...builds] = browsers.map((_, contender) => ({
    cost: median(rounds.flatMap((round) => round[contender].costs)),
    calls: median(rounds.map((round) => round[contender].calls)),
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

async function withBrowsers(engine, use) {
  const browsers = [];
  try {
    while (browsers.length <= BUILD_NAMES.length) {
      browsers.push(startChild('visible-tab.js', { engine }));
    }
    await Promise.all(browsers.map(nextMessage));
    return await use(browsers);
  } finally {
    const running = browsers.filter(({ connected }) => connected);
    await Promise.all(running.map((browser) => (browser.disconnect(), once(browser, 'exit'))));
  }
}

async function compareAll(browsers, rows) {
  const results = [];
  for (const [index, row] of rows.entries()) {
    results.push(await compare(browsers, row, index));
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
    tables.push(await withBrowsers(engine, (browsers) => compareAll(browsers, rows)));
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
