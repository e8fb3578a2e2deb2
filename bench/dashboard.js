/* global wakeUps */
import { partScript } from '../test-browser/libraries/bundle.js';
import { measureLoad } from './process-tree.js';
import { printTable, serveScript, withBrowser } from './support.js';
import { serveBuilds } from './builds.js';

const GRACE_MS = 10_000;
/** The last tick of a grace is throttled like any other. */
const MARGIN_MS = 2000;
const MINUTE = 60_000;

/** Runs in the page, first. Native callbacks that are close together share a wake-up. */
function countWakeUps() {
  self.wakeUps = [];
  for (const name of ['setTimeout', 'setInterval']) {
    const set = self[name];
    self[name] = (callback, delay) =>
      set(() => {
        if (!(Date.now() - wakeUps.at(-1) < 20)) wakeUps.push(Date.now());
        callback();
      }, delay);
  }
}

/** Runs in the page: twenty clocks, a carousel and a poll. */
function startDashboard() {
  const addPart = () => document.body.appendChild(document.createElement('p'));
  for (let count = 0; count < 20; count++) {
    const face = addPart();
    setInterval(() => (face.textContent = new Date().toLocaleTimeString()), 1000);
  }
  const [carousel, figure] = [addPart(), addPart()];
  let slide = 0;
  setInterval(() => (carousel.style.translate = `${(++slide % 5) * 100}px`), 3000);
  setInterval(
    async () => (figure.textContent = (await (await fetch('/package.json')).json()).version),
    5000,
  );
}

async function hiddenMinute(browser, script) {
  await browser.show();
  await browser.openHtml(
    `<!doctype html>${serveScript(browser, `(${countWakeUps})()`)}${script}<body>`,
  );
  await browser.evaluate(startDashboard);
  await measureLoad(5000);
  await browser.hide();
  const from = Date.now();
  const early = GRACE_MS + MARGIN_MS;
  const used =
    (await measureLoad(early)) * early + (await measureLoad(MINUTE - early)) * (MINUTE - early);
  const times = (await browser.evaluate(() => wakeUps)).filter(
    (time) => time > from && time < from + MINUTE,
  );
  const late = times.filter((time) => time > from + early);
  return `${times.length} (${late.length}) / ${(used / 1000).toFixed(0)}`;
}

export default async function dashboard(engines) {
  const rows = [];
  for (const engine of engines) {
    await withBrowser(engine, async (browser) => {
      const [ours] = serveBuilds(browser, `data-grace="${GRACE_MS}"`);
      // A browser's start-up chores would count against whichever came first.
      await measureLoad(15_000);
      rows.push([engine, await hiddenMinute(browser, ''), await hiddenMinute(browser, ours)]);
      if (engine === 'chromium') await timePdf(browser, ours);
    });
  }
  const title =
    'A dashboard in a hidden minute: wake-ups (those after the grace) / ms of processor time';
  printTable(title, ['Engine', 'native', 'ours'], rows);
}

async function timePdf(browser, ours) {
  const row = [];
  for (const script of ['', ours]) {
    await browser.show();
    await browser.openHtml(
      `<!doctype html>${script}${await partScript(browser, '../jobs/rendering')}`,
    );
    await browser.evaluate(async () => void (self.save = await self.part.pdfLib()));
    await browser.hide();
    row.push(
      await browser.evaluate(async () => {
        self.FrameTimers?.keepAwake({ background: 'run' });
        const start = performance.now();
        await self.save();
        return Math.round(performance.now() - start);
      }),
    );
  }
  printTable(
    'Ms for pdf-lib to save 200 pages in a hidden tab',
    ['native', 'keepAwake, run'],
    [row],
  );
}
