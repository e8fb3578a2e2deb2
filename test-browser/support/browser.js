import { setTimeout as sleep } from 'node:timers/promises';
import { evaluate } from './evaluate.js';
import { withLazyBlank } from './lazy-blank.js';
import { waitUntil, withDeadline } from './wait.js';

const BLANK = '<!doctype html><title>Blank</title>';
const ELSEWHERE = '<!doctype html><title>Elsewhere</title>';
const PROBE_MS = 1000;

/**
 * What tests call, built on the little that differs between engines. A driver has `navigate(url)`,
 * `run(expression)`, `hide()`, `show()`, `clickAt(x, y)`, `press(keys)`, `nextDialog()`,
 * `openOtherTab(url)`, `openPlaywrightPage()` and maybe `close()`.
 */
export function createBrowser(engineDriver, site) {
  const driver = withLazyBlank(engineDriver, () => new URL(site.serve(BLANK), site.origin).href);
  const inPage = (fn, ...args) => evaluate(driver, fn, args);
  const open = async (path) => void (await driver.navigate(new URL(path, site.origin).href));
  const openHtml = (html, { headers } = {}) => open(site.serve(html, { headers }));

  async function navigateFromPage(destination, navigate, ...args) {
    const left = await inPage(() => location.href);
    // Firefox may answer from a blank document that stands between the two pages.
    const arrived = (url) =>
      ![url, 'about:blank'].includes(location.href) && document.readyState === 'complete';
    // A call that races with the navigation may be rejected, or never answered.
    const probe = (...call) => withDeadline(inPage(...call), PROBE_MS, 'it').catch(() => false);
    await probe(navigate, ...args);
    await waitUntil(() => probe(arrived, left), destination);
  }

  async function setVisibility(state, change) {
    const reached = async () => (await inPage(() => document.visibilityState)) === state;
    if (await reached()) return;
    await change();
    await waitUntil(reached, `the page to become ${state}`);
  }
  const show = () => setVisibility('visible', driver.show);
  let lent;

  return {
    origin: site.origin,
    otherOrigin: site.otherOrigin,
    serve: site.serve,
    evaluate: inPage,
    open,
    openHtml,
    /**
     * Goes to another page, to come `back` from. Firefox sometimes takes a navigation that the
     * driver starts for a request of the page's, and then does not cache the page.
     */
    leave: () =>
      navigateFromPage('another page', (url) => location.assign(url), site.serve(ELSEWHERE)),
    hide: () => setVisibility('hidden', driver.hide),
    show,

    /** Leaves a fresh, visible document that loaded while visible. A lazy one loads at first use. */
    async reset({ isLazy = false } = {}) {
      await lent?.close();
      lent = undefined;
      await show();
      if (isLazy) driver.oweBlank();
      else await openHtml(BLANK);
    },

    /**
     * A new Playwright page, which every other method here acts on until the next `reset`.
     * Playwright's own calls read the page's timer globals and grant user activation.
     */
    async playwrightPage() {
      lent ??= await driver.openPlaywrightPage();
      return lent.page;
    },

    async click(selector) {
      const { x, y } = await inPage(centreOf, selector);
      await driver.clickAt(x, y);
    },

    /** Presses keys together, as in `press('Control', 'v')`. */
    press: (...keys) => driver.press(keys),

    async type(text) {
      for (const key of text) await driver.press([key]);
    },

    /** Resolves to its `show()` and `close()`, and in Chromium `freeze()`. Other methods ignore it. */
    openOtherTab: (path) => driver.openOtherTab(new URL(path, site.origin).href),

    /** Clicks something that opens a dialog, and dismisses that once it has been open for `ms`. */
    async clickThroughDialog(selector, ms) {
      const { x, y } = await inPage(centreOf, selector);
      const dismissed = driver.nextDialog().then(async (dialog) => {
        await sleep(ms);
        await dialog.dismiss();
      });
      // Some drivers finish a click only when its dialog has closed.
      await Promise.all([driver.clickAt(x, y), dismissed]);
    },

    // A page restored from the back/forward cache fires no `load`, which drivers would wait for.
    back: () => navigateFromPage('the previous page', () => history.back()),
  };
}

function centreOf(selector) {
  const element = document.querySelector(selector);
  if (!element) throw new Error(`Nothing matches ${selector}.`);
  element.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' });
  const { left, top, width, height } = element.getBoundingClientRect();
  return { x: Math.round(left + width / 2), y: Math.round(top + height / 2) };
}
