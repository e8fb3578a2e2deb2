import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { ROOT } from '../../../scripts/lib/root.js';
import { BUNDLE, script } from '../../support/fixtures.js';
import { withDeadline } from '../../support/wait.js';
import { bundleApp } from './bundle-app.js';
import { startTabServer } from './tab-server.js';
import { END, LATE, THROTTLED } from './timeline.js';
import { allOf } from './verdicts.js';

const START_MS = 60_000;
const REPORT_MS = 60_000;

function scriptTag(options) {
  const attributes = Object.entries(options).map(([name, value]) => `data-${name}="${value}"`);
  return script('/frame-timers.min.js', attributes.join(' '));
}

/**
 * Opens a job's app in front of the other tabs, with `options` on our script tag, or on native timers
 * if they are left out. Once a later tab has hidden it for long enough, `outcome` resolves to
 * `{ works, detail, counts, delays, hasHeartbeat }`. It has `isBroken` if the app could not be
 * measured. `outcomeWithReturn()` goes on to show the tab, if the job judges that, so call it for
 * one tab at a time.
 */
export async function openApp(browser, job, options) {
  const server = await startTabServer();
  const { judge, judgeReturn, config } = await job.serve(server, browser);
  const page = [
    `<!doctype html><title>${job.name}</title>`,
    options ? scriptTag(options) : '',
    `<script>self.config = ${JSON.stringify({ late: LATE, throttled: THROTTLED, end: END, ...config })}</script>`,
    `<body>${script('/app.js')}`,
  ];
  server.serve('', 'text/html', page.join('\n'));
  server.serve('frame-timers.min.js', 'text/javascript', await readFile(path.join(ROOT, BUNDLE)));
  server.serve('app.js', 'text/javascript', await bundleApp(job.app ?? job.name));

  let tab;
  async function start() {
    // A site for each tab, so that none shares its process, storage or throttling with another.
    tab = await browser.openOtherTab(`http://tab-${server.port}.localhost:${server.port}/`);
    await tab.show();
    const { value: hasFrameTimers } = await server.first('ready');
    if (hasFrameTimers !== Boolean(options)) throw new Error('It has the wrong timers.');
  }

  async function measure() {
    await withDeadline(server.first('hidden'), 2 * START_MS, 'the tab to be hidden');
    await server.until(END);
    const { value: ticks } = await withDeadline(server.first('ticks'), REPORT_MS, 'its report');
    if (server.all('shown').length > 0) throw new Error('The tab did not stay hidden.');
    const requests = server.times('poll').filter((at) => at >= THROTTLED && at <= END).length;
    const { counts, ...verdict } = await judge();
    const hasHeartbeat = server.all('connected').length > 0;
    return { hasHeartbeat, ...verdict, counts: { ticks, requests, ...counts } };
  }

  async function addReturn(whileHidden) {
    if (!judgeReturn || whileHidden.isBroken) return whileHidden;
    server.note('showing');
    await tab.show();
    await withDeadline(server.first('back for 6 s'), REPORT_MS, 'the tab to return');
    return { ...whileHidden, ...allOf([whileHidden, judgeReturn()]) };
  }

  function describeBreak({ message }) {
    const errors = server.all('error').map(({ value }) => value);
    return { works: false, isBroken: true, detail: [message, ...errors.slice(0, 1)].join(' ') };
  }

  const started = withDeadline(start(), START_MS, 'the app to start');
  const outcome = started.then(measure).catch(describeBreak);
  await Promise.allSettled([started]);
  const outcomeWithReturn = () => outcome.then(addReturn).catch(describeBreak);
  return { outcome, outcomeWithReturn, close: server.close };
}
