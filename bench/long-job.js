/* A job in zero-delay slices, in a hidden Chromium tab. */
import { partScript } from '../test-browser/libraries/bundle.js';
import { BUNDLE, printTable, withBrowser } from './support.js';

async function timePdf(browser, script) {
  await browser.show();
  await browser.openHtml(
    `<!doctype html>${script}${await partScript(browser, '../jobs/rendering')}`,
  );
  await browser.evaluate(async () => void (self.save = await self.part.pdfLib()));
  await browser.hide();
  return browser.evaluate(async () => {
    self.FrameTimers?.keepAwake({ background: 'run' });
    const start = performance.now();
    await self.save();
    return Math.round(performance.now() - start);
  });
}

export default async function longJob(engines) {
  if (!engines.includes('chromium')) return;
  const row = await withBrowser('chromium', async (browser) => [
    await timePdf(browser, ''),
    await timePdf(browser, BUNDLE),
  ]);
  printTable(
    'Ms for pdf-lib to save 200 pages in a hidden tab',
    ['native', 'keepAwake, run'],
    [row],
  );
}
