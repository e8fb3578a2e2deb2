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
