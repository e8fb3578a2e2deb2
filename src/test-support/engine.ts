import { createVirtualBrowser } from '../testing/virtual-browser.js';
import { createPage } from './page.js';

/** A page that the runtime takes for a real browser's, where wake-ups are worth sharing. */
export function createEnginePage(options = {}, changeHost?) {
  const browser = createVirtualBrowser();
  browser.host.kind = 'browser';
  changeHost?.(browser.host);
  return createPage(options, browser);
}

/** A `changeHost` that keeps frame timestamps `lag` ms behind the clock. */
export const lagTimestamps = (lag) => (host) => {
  const { requestAnimationFrame } = host;
  host.requestAnimationFrame = (callback) =>
    requestAnimationFrame((timestamp) => callback(timestamp - lag));
};
