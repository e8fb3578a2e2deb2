/* Work that few pages do, and that has been far slower than native. */
import { BUILD_NAMES, serveBuilds } from './builds.js';
import { median, printTable, withBrowser } from './support.js';

/** Runs in the page. */
function runStrings(count) {
  return new Promise((resolve) => {
    const from = performance.now();
    let left = count;
    self.onString = () => --left || resolve(performance.now() - from);
    for (let index = 0; index < count; index++) setTimeout('onString()');
  });
}

/** Runs in a worker. From the first of 200 timeouts of one delay to the last. */
async function timeBatches() {
  const spans = [];
  while (spans.length < 9) {
    const times = [];
    await new Promise((resolve) => {
      const callback = () => times.push(performance.now()) === 200 && resolve();
      for (let index = 0; index < 200; index++) setTimeout(callback, 20);
    });
    spans.push(times.at(-1) - times[0]);
  }
  postMessage(spans);
}

function inWorker(browser, script) {
  const [, source] = /src="(.*?)"/.exec(script) ?? [];
  const code = `${source ? `importScripts('${source}');` : ''}(${timeBatches})()`;
  const run = (url) =>
    new Promise((resolve) => (new Worker(url).onmessage = ({ data }) => resolve(data)));
  return browser.evaluate(run, browser.serve(code, { type: 'text/javascript' })).then(median);
}

const ROWS = {
  '10,000 string timeouts': (browser) => browser.evaluate(runStrings, 10_000),
  '100,000 string timeouts': (browser) => browser.evaluate(runStrings, 100_000),
  '200 timeouts of one delay in a worker': inWorker,
};

export default async function edges(engines) {
  for (const engine of engines) {
    const lines = [];
    await withBrowser(engine, async (browser) => {
      for (const [title, measure] of Object.entries(ROWS)) {
        lines.push([title]);
        for (const script of ['', ...serveBuilds(browser)]) {
          await browser.openHtml(`<!doctype html>${script}`);
          lines.at(-1).push((await measure(browser, script)).toFixed(1));
        }
      }
    });
    printTable(`Unusual work in ${engine}, in ms`, ['Work', 'native', ...BUILD_NAMES], lines);
  }
}
