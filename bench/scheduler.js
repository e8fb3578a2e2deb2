import { ROUNDS } from './settings.js';
import { BUNDLE, median, printTable, servePeer, takeTurns, withBrowser } from './support.js';

const OURS = `${BUNDLE}<script src="/dist/frame-timers-scheduler.min.js" data-globals="all"></script>`;

/** Each runs in a fresh page, and gives one figure. */
const WORKS = {
  'Ms for 20,000 tasks of mixed priority': async () => {
    const priorities = ['user-blocking', 'user-visible', 'background'];
    const start = performance.now();
    const post = (_, index) => scheduler.postTask(() => {}, { priority: priorities[index % 3] });
    await Promise.all(Array.from({ length: 20_000 }, post));
    return performance.now() - start;
  },
  'Ms for a chain of 5,000 yields': async () => {
    const start = performance.now();
    for (let count = 0; count < 5000; count++) await scheduler.yield();
    return performance.now() - start;
  },
  'Frames a second beside a job that yields every 5 ms': async () => {
    const box = document.body.appendChild(document.createElement('p'));
    let frames = 0;
    requestAnimationFrame(function frame() {
      box.textContent = ++frames;
      requestAnimationFrame(frame);
    });
    await new Promise((resolve) => setTimeout(resolve, 300));
    const [start, before] = [performance.now(), frames];
    while (performance.now() - start < 2000) {
      for (const end = performance.now() + 5; performance.now() < end;);
      await scheduler.yield();
    }
    return ((frames - before) * 1000) / (performance.now() - start);
  },
};

export default async function schedulerSection(engines) {
  const rows = Object.keys(WORKS).map((title) => [title]);
  for (const engine of engines) {
    await withBrowser(engine, async (browser) => {
      const peer = engine === 'webkit' ? servePeer(browser, 'scheduler-polyfill') : '';
      for (const row of rows) {
        const samples = await takeTurns([peer, OURS], ROUNDS, async (script) => {
          await browser.openHtml(`<!doctype html>${script}<body>`);
          return browser.evaluate(WORKS[row[0]]);
        });
        row.push(samples.map((list) => median(list).toFixed(0)).join(' / '));
      }
    });
  }
  printTable('Tasks: native, or in WebKit scheduler-polyfill / ours', ['Work', ...engines], rows);
}
