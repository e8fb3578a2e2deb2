/* One page of `dashboard.js`, in a browser and a process of its own, so that its cost is its own. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { partScript } from '../test-browser/libraries/bundle.js';
import { serveBuilds } from './builds.js';
import { measureLoad } from './process-tree.js';
import { serveScript, withBrowser } from './support.js';

/** A tab that is hidden soon after it has loaded may otherwise get five minutes before this starts. */
const USUAL_THROTTLING = '--enable-features=IntensiveWakeUpThrottling:grace_period_seconds/60';
/** Other browsers are being measured too, so this one is read seldom. */
const READ_EVERY_MS = 5000;

const { engine, isEmpty, attributes, settleMs, measureMs } = JSON.parse(process.argv[2]);

/** Runs in the page, first. Native callbacks that are close together share a wake-up. */
function countWakeUps() {
  self.wakeUps = [];
  let last = 0;
  for (const name of ['setTimeout', 'setInterval']) {
    const set = self[name];
    self[name] = (callback, delay, ...args) =>
      set(() => {
        if (Date.now() - last > 50) self.wakeUps.push(Date.now());
        last = Date.now();
        callback(...args);
      }, delay);
  }
}

const heard = { '/poll': [], '/query': [] };
const server = createServer((request, response) => {
  heard[request.url]?.push(Date.now());
  const headers = { 'access-control-allow-origin': '*', 'cache-control': 'no-store' };
  response.writeHead(200, headers).end(String(Date.now()));
});
await once(server.listen(0, '127.0.0.1'), 'listening');

async function measure(browser) {
  const [ours] = serveBuilds(browser, attributes);
  const scripts = [
    serveScript(browser, `(${countWakeUps})()`),
    attributes === undefined ? '' : ours,
    isEmpty ? '' : await partScript(browser, '../../bench/hidden-dashboard'),
  ];
  await browser.openHtml(`<!doctype html>${scripts.join('')}<body>`);
  process.send('ready');
  await once(process, 'message');

  const host = `127.0.0.1:${server.address().port}`;
  const sessionMs = settleMs + measureMs / 2;
  const config = { host, sessionMs };
  await browser.evaluate((config) => self.part?.start(config), config);
  await browser.hide();
  await sleep(settleMs);
  const from = Date.now();
  const load = await measureLoad(measureMs, READ_EVERY_MS);
  const seen = await browser.evaluate(() => [self.wakeUps, self.signOutLateness ?? null]);
  const inWindow = (times) => times.filter((time) => time >= from && time < from + measureMs);
  const perMinute = (times) => (inWindow(times).length * 60_000) / measureMs;
  return {
    load,
    wakeUps: perMinute(seen[0]),
    polls: perMinute(heard['/poll']),
    queries: perMinute(heard['/query']),
    signOutLateness: seen[1],
  };
}

const options = engine === 'chromium' ? { args: [USUAL_THROTTLING] } : {};
process.send(await withBrowser(engine, measure, options), () => process.exit());
