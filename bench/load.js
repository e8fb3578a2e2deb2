/* What the script costs a page's start: to compile and run it, and to set the first timer. */
import { BUILD_NAMES, serveBuilds } from './builds.js';
import { median, printTable, takeTurns, withBrowser } from './support.js';

const ROUNDS = 15;

/** Runs in the page. A comment that differs each time keeps the engine from using compiled code. */
async function timeStart(url) {
  const source = url ? await (await fetch(url)).text() : '';
  const script = Object.assign(document.createElement('script'), {
    text: `${source}\nclearTimeout(setTimeout(() => {}, 100)); // ${Math.random()}`,
  });
  const from = performance.now();
  document.head.append(script);
  return performance.now() - from;
}

export default async function load(engines) {
  const rows = [];
  for (const engine of engines) {
    await withBrowser(engine, async (browser) => {
      const urls = ['', ...serveBuilds(browser).map((tag) => /src="(.*?)"/.exec(tag)[1])];
      const samples = await takeTurns(urls, ROUNDS, async (url) => {
        await browser.openHtml('<!doctype html>');
        return browser.evaluate(timeStart, url);
      });
      rows.push([engine, ...samples.map((times) => median(times).toFixed(1))]);
    });
  }
  printTable('Ms to compile and run the script', ['Engine', 'native', ...BUILD_NAMES], rows);
}
