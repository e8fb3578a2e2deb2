import { firefox } from 'playwright';
import { clickActions, keyActions } from './webdriver.js';

/** Firefox's own values for what Playwright's profile changes to keep hidden pages at full speed. */
const THROTTLING = {
  'dom.min_background_timeout_value': 1000,
  'dom.min_background_timeout_value_without_budget_throttling': 1000,
  'dom.timeout.enable_budget_timer_throttling': true,
  'layout.testing.top-level-always-active': false,
};

/** Work of the browser's own around each navigation, which takes CPU from the tests. */
const LEAN = {
  'browser.cache.disk.enable': false,
  'browser.chrome.site_icons': false,
  'browser.newtab.preload': false,
  'browser.pagethumbnails.capturing_disabled': true,
  'browser.sessionstore.interval': 3_600_000,
  'browser.tabs.hideThrobber': true,
  'browser.translations.enable': false,
  'dom.ipc.processPrelaunch.enabled': false,
  'places.history.enabled': false,
  'reader.parse-on-load.enabled': false,
  'ui.prefersReducedMotion': 1,
};

export async function startFirefox({ executablePath, args, preferences, sandbox }) {
  const browser = await firefox.launch({
    channel: 'moz-firefox',
    executablePath,
    args,
    env: sandbox.env,
    firefoxUserPrefs: { ...THROTTLING, ...LEAN, ...preferences },
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
  try {
    return await drive(browser);
  } catch (error) {
    await browser.close();
    throw error;
  }
}

/**
 * In each document that it knows of, Playwright reads the timer globals and grants user activation.
 * So tests run in a tab that it has not opened, until one asks for a Playwright page.
 */
async function drive(browser) {
  // Firefox allows one WebDriver BiDi session, and Playwright has no public way to share its own.
  // `toImpl` reaches into its internals: check both uses when the pinned version changes.
  const toImpl = (object) => browser._connection.toImpl(object);
  const send = (method, params) => toImpl(browser)._browserSession.send(method, params);

  async function withCover(context) {
    const params = { type: 'tab', referenceContext: context, background: true };
    return { context, cover: (await send('browsingContext.create', params)).context };
  }
  const ownTab = await withCover((await send('browsingContext.create', { type: 'tab' })).context);
  let tab = ownTab;

  return {
    navigate: (url) =>
      send('browsingContext.navigate', { context: tab.context, url, wait: 'complete' }),
    async run(expression) {
      const { result, exceptionDetails } = await send('script.evaluate', {
        expression,
        target: { context: tab.context },
        awaitPromise: true,
      });
      if (exceptionDetails) throw new Error(exceptionDetails.text);
      return result.value;
    },
    hide: () => send('browsingContext.activate', { context: tab.cover }),
    show: () => send('browsingContext.activate', { context: tab.context }),
    clickAt: (x, y) =>
      send('input.performActions', { context: tab.context, actions: clickActions(x, y) }),
    press: (keys) =>
      send('input.performActions', { context: tab.context, actions: keyActions(keys) }),
    nextDialog: () =>
      new Promise((resolve) => {
        const dismiss = () =>
          send('browsingContext.handleUserPrompt', { context: tab.context, accept: false });
        toImpl(browser)._browserSession.once('browsingContext.userPromptOpened', () =>
          resolve({ dismiss }),
        );
      }),

    async openOtherTab(url) {
      const { context } = await send('browsingContext.create', {
        type: 'tab',
        referenceContext: tab.context,
      });
      await send('browsingContext.navigate', { context, url, wait: 'complete' });
      return {
        show: () => send('browsingContext.activate', { context }),
        close: () => send('browsingContext.close', { context }),
      };
    },

    async openPlaywrightPage() {
      const page = await (await browser.newContext({ viewport: null })).newPage();
      tab = await withCover(toImpl(page).delegate._session.sessionId);
      async function close() {
        tab = ownTab;
        await page.context().close();
      }
      return { page, close };
    },
    close: () => browser.close(),
  };
}
