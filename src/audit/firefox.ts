import type { EventEmitter } from 'node:events';
import type { Browser } from 'playwright-core';
import { makeScratch } from './scratch.js';
import type { Launch, Tab } from './tab.js';

/** Firefox's own values, for what Playwright's profile changes to keep hidden pages at full speed. */
const THROTTLING = {
  'dom.min_background_timeout_value': 1000,
  'dom.min_background_timeout_value_without_budget_throttling': 1000,
  'dom.timeout.enable_budget_timer_throttling': true,
  'layout.testing.top-level-always-active': false,
};
/** Firefox's default for `dom.timeout.throttling_delay`. */
const THROTTLING_DELAY = 30_000;

interface NetworkEvent {
  context: string | null;
  request: { method: string; url: string };
  response: { status: number };
}
type WithInternals = {
  _connection: { toImpl(browser: Browser): { _browserSession: EventEmitter } };
};

/**
 * Playwright drops the requests that belong to no tab, as a shared or service worker's do. Firefox
 * allows one WebDriver BiDi session, so we listen on Playwright's, which has no public name.
 */
function watchWorkers(browser: Browser, onRequest: Launch['onWorkerRequest']): void {
  const session = (browser as unknown as WithInternals)._connection.toImpl(browser)._browserSession;
  session.on('network.responseStarted', ({ context, request, response }: NetworkEvent) => {
    if (context === null) onRequest({ ...request, status: response.status });
  });
}

export async function openFirefox(launch: Launch): Promise<Tab> {
  const { driver, executablePath, throttlesAfter, ignoresHttpsErrors } = launch;
  const scratch = makeScratch();
  // Playwright kills the browser, and removes its profile, when the process exits.
  const browser = await driver.firefox.launch({
    channel: 'moz-firefox',
    executablePath,
    env: { ...process.env, TMPDIR: scratch.directory },
    firefoxUserPrefs: {
      ...THROTTLING,
      'permissions.default.desktop-notification': 1,
      'media.autoplay.default': 0,
      'media.volume_scale': '0.0',
      'dom.timeout.throttling_delay': Math.min(Math.ceil(throttlesAfter), THROTTLING_DELAY),
    },
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
  watchWorkers(browser, launch.onWorkerRequest);
  const context = await browser.newContext({
    viewport: null,
    ignoreHTTPSErrors: ignoresHttpsErrors,
  });
  // Each new page gets a window of its own, where nothing hides it. A page that it opens is a tab.
  const cover = await context.newPage();
  const opened = context.waitForEvent('page');
  await cover.evaluate("void open('about:blank', '_blank', 'noopener')");
  return { page: await opened, cover, close: () => browser.close().then(scratch.remove) };
}
