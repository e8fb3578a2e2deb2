/* Rewrites the README's picture. Given a directory, it also puts the whole demo there, to look at. */
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { launch } from '../test-browser/support/index.js';
import { ROOT } from './lib/root.js';

const [directory] = process.argv.slice(2);
const browser = await launch('chromium');
try {
  const page = await browser.playwrightPage();
  await page.setViewportSize({ width: 1200, height: 800 });
  await browser.open('/');
  await sleep(1000);
  await browser.hide();
  await sleep(20_000);
  await browser.show();
  await sleep(1000);
  const { y, height } = await page.locator('#cost').boundingBox();
  const width = await browser.evaluate(() => document.documentElement.clientWidth);
  const clip = { x: 0, y: 0, width, height: y + height + 24 };
  await page.screenshot({ path: path.join(ROOT, 'docs/demo.png'), clip });

  for (const width of directory ? [1200, 375] : []) {
    for (const colorScheme of ['light', 'dark']) {
      await page.setViewportSize({ width, height: 800 });
      await page.emulateMedia({ colorScheme });
      await sleep(500);
      await page.screenshot({
        path: path.join(directory, `${width}-${colorScheme}.png`),
        fullPage: true,
      });
    }
  }
} finally {
  await browser.close();
}
