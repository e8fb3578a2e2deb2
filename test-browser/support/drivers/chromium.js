import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { chromium } from 'playwright';
import { waitUntil } from '../wait.js';

const START_MS = 60_000;
const FLAGS = [
  '--headless',
  '--remote-debugging-port=0',
  '--window-size=1280,800',
  '--no-first-run',
  '--disable-gpu',
  '--disable-dev-shm-usage',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-extensions',
  '--disable-component-extensions-with-background-pages',
  '--disable-default-apps',
  // Processes and pages of the browser's own, which take CPU from the tests.
  '--disable-features=SpareRendererForSitePerProcess,Translate,OptimizationHints,MediaRouter,' +
    'WebUIOmniboxPopup,WebUIOmniboxAimPopup,PreloadTopChromeWebUI,InitialWebUI,WebUIReloadButton',
  '--password-store=basic',
  '--use-mock-keychain',
  '--use-fake-device-for-media-stream',
  '--use-fake-ui-for-media-stream',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

/**
 * A Chromium that Playwright launches keeps every page visible and unthrottled, and has no
 * back/forward cache. So we start it ourselves, and Playwright only attaches.
 */
export async function startChromium({ executablePath, args, sandbox }) {
  const profile = path.join(sandbox.directory, 'profile');
  const flags = [...FLAGS, `--user-data-dir=${profile}`, ...args, 'about:blank'];
  const child = sandbox.spawn(executablePath, flags);
  const port = await child.during(waitUntil(() => readPort(profile), 'Chromium', START_MS));

  const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`, {
    noDefaults: true,
    artifactsDir: sandbox.directory,
  });
  const [context] = browser.contexts();
  const cover = context.pages()[0] ?? (await context.newPage());
  async function openTab() {
    const page = await context.newPage();
    return { page, session: await context.newCDPSession(page) };
  }
  const ownTab = await openTab();
  let tab = ownTab;

  return {
    navigate: (url) => tab.page.goto(url),
    // Not `page.evaluate`, which reads the timer globals, grants user activation and allows `eval`.
    async run(expression) {
      const { result, exceptionDetails } = await tab.session.send('Runtime.evaluate', {
        expression,
        awaitPromise: true,
        allowUnsafeEvalBlockedByCSP: false,
      });
      if (exceptionDetails) throw new Error(result.description ?? exceptionDetails.text);
      return result.value;
    },
    hide: () => cover.bringToFront(),
    show: () => tab.page.bringToFront(),
    clickAt: (x, y) => tab.page.mouse.click(x, y),
    press: (keys) => tab.page.keyboard.press(keys.join('+')),
    nextDialog: () => tab.page.waitForEvent('dialog'),

    async openOtherTab(url) {
      const { page, session } = await openTab();
      await page.goto(url);
      return {
        show: () => page.bringToFront(),
        freeze: () => session.send('Page.setWebLifecycleState', { state: 'frozen' }),
        close: () => page.close(),
      };
    },

    async openPlaywrightPage() {
      tab = await openTab();
      const { page } = tab;
      async function close() {
        tab = ownTab;
        await page.close();
      }
      return { page, close };
    },
    close: () => browser.close(),
  };
}

async function readPort(profile) {
  const text = await readFile(path.join(profile, 'DevToolsActivePort'), 'utf8').catch(() => '');
  return /^(\d+)\n/.exec(text)?.[1];
}
