import { findBrowser } from '../../scripts/lib/find-browsers.js';
import { createBrowser } from './browser.js';
import { startChromium } from './drivers/chromium.js';
import { startFirefox } from './drivers/firefox.js';
import { startPlaywrightWebKit } from './drivers/playwright-webkit.js';
import { startWebKitGtk } from './drivers/webkit-gtk.js';
import { createSandbox } from './sandbox.js';
import { startSite } from './site.js';

/**
 * Starts one engine and its two servers. `args` go to the browser, and `preferences` to Firefox's
 * profile. End with `close()`.
 */
export async function launch(name, { args = [], preferences } = {}) {
  const found = findBrowser(name);
  if (!found) throw new Error(`No ${name} was found. "npm test" installs it, or says how to.`);
  const startDriver = {
    chromium: startChromium,
    firefox: startFirefox,
    webkit: found.source === 'playwright' ? startPlaywrightWebKit : startWebKitGtk,
  }[name];

  const site = await startSite();
  const sandbox = createSandbox();
  let driver;
  async function close() {
    try {
      await driver?.close?.();
    } finally {
      await Promise.all([sandbox.close(), site.close()]);
    }
  }

  try {
    driver = await startDriver({
      executablePath: found.executablePath,
      args,
      preferences,
      sandbox,
    });
    const browser = { name, close, ...createBrowser(driver, site) };
    await browser.reset();
    return browser;
  } catch (error) {
    await close();
    throw error;
  }
}
