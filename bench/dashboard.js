/*
 * A dashboard in a really hidden tab. Each page has a browser to itself, and all are measured in the
 * same five minutes: they are nearly idle, and the time that is counted is each browser's own.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { ask, nextMessage, startChild } from './child.js';
import { HIDDEN_MINUTES } from './settings.js';
import { printTable } from './support.js';

/** Past the grace of `doze`, and the start of Chromium's own throttling. */
const SETTLE_MS = 90_000;
/** For the start-up chores of the last browser. */
const START_UP_MS = 30_000;

const PAGES = [
  { title: 'An empty page', isEmpty: true },
  { title: 'Native timers' },
  { title: 'No option', attributes: '' },
  {
    title: 'Its polls named, under pause',
    attributes: 'data-requests="/poll pause, /query pause"',
  },
  { title: 'Page-wide doze', attributes: 'data-background="doze"' },
];

function print(engine, results) {
  const [empty, native] = results;
  const extra = ({ load }) => load - empty.load;
  const rows = results.map((result, index) => {
    const { title, isEmpty } = PAGES[index];
    if (isEmpty) return [title, '', '', '', result.load.toFixed(2), ''];
    const { wakeUps, polls, queries, signOutLateness } = result;
    return [
      title,
      wakeUps.toFixed(1),
      `${polls.toFixed(1)}, ${queries.toFixed(1)}`,
      signOutLateness === null ? 'never' : (signOutLateness / 1000).toFixed(1),
      result.load.toFixed(2),
      (extra(result) / extra(native)).toFixed(2),
    ];
  });
  const header = ['Page', 'Wake-ups', 'Requests of each poll', 'Sign-out late by, s'];
  header.push('Processor, ms a second', "Above the empty page, as a share of native's");
  printTable(`A hidden minute in ${engine}`, header, rows);
}

export default async function dashboard(engines) {
  const children = [];
  try {
    for (const engine of engines) {
      for (const page of PAGES) {
        const config = { engine, ...page, settleMs: SETTLE_MS, measureMs: HIDDEN_MINUTES * 60_000 };
        children.push(startChild('hidden-tab.js', config));
        await nextMessage(children.at(-1));
      }
    }
    await sleep(START_UP_MS);
    const results = await Promise.all(children.map((child) => ask(child, 'go')));
    for (const engine of engines) print(engine, results.splice(0, PAGES.length));
  } finally {
    for (const child of children) child.kill();
  }
}
