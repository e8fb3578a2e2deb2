/* What `onReport` costs a page that is visible: the same work with a listener and without. */
import { BUNDLE, median, printTable, takeTurns, withBrowser } from './support.js';

/** Runs in the page. */
async function measure(isReporting) {
  const { onReport } = await import('/dist/report/index.js');
  if (isReporting) onReport(() => {});
  async function time(work) {
    await work();
    const from = performance.now();
    await work();
    return performance.now() - from;
  }
  const fire = () =>
    new Promise((resolve) => {
      for (let index = 0; index < 50_000; index++) setTimeout(() => {});
      setTimeout(resolve);
    });
  const clear = () => {
    for (let index = 0; index < 200_000; index++) clearTimeout(setTimeout(() => {}, 1000));
  };
  const request = () => Promise.all(Array.from({ length: 500 }, () => fetch('data:,')));
  return [await time(fire), await time(clear), await time(request)];
}

export default async function report(engines) {
  const rows = [];
  for (const engine of engines) {
    const samples = await withBrowser(engine, (browser) =>
      takeTurns([false, true], 5, async (isReporting) => {
        await browser.openHtml(`<!doctype html>${BUNDLE}`);
        return browser.evaluate(measure, isReporting);
      }),
    );
    const cell = (work) => samples.map((list) => median(list.map((one) => one[work])).toFixed(0));
    rows.push([engine, ...[0, 1, 2].map((work) => cell(work).join(' / '))]);
  }
  const header = ['Engine', 'Fire 50,000 timeouts', 'Set and clear 200,000', '500 requests'];
  printTable('Ms on a visible page, without onReport / with it', header, rows);
}
