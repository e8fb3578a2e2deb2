/* Makes one run, in a browser of its own. Runs follow each other, or one could keep another's session alive. */
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { mask } from '../report/mask.js';
import { formatSpan, printable } from '../report/text.js';
import { openChromium } from './chromium.js';
import { ask, hide, load, show, takeStep, watchForCrash } from './drive.js';
import { AuditFailure, causeOf, within } from './failure.js';
import type { InstalledBrowser } from './find-browser.js';
import { openFirefox } from './firefox.js';
import type { Flags } from './flags.js';
import type { Driver, Steps, StorageState } from './inputs.js';
import { createLog, logMessages, logRequests } from './log.js';
import type { Log } from './log.js';
import { SCRIPT_URL, SLICE_LENGTH } from './page/protocol.js';
import type { PageConfig, Settings } from './page/protocol.js';
import { showStep, waitWithProgress } from './progress.js';
import { readLog } from './read-log.js';
import type { Run } from './run.js';
import { planEnd, planSchedule, throttlingDelayFor } from './schedule.js';
import { checkStart, describePage } from './sign-in.js';
import { createLocator } from './source-maps.js';
import type { Tab } from './tab.js';

/** The minified text of `page/script.ts`, which the build puts in. */
declare const MINIFIED_SCRIPT: string;

const START_LIMIT = 60_000;
const DOWNLOAD_LIMIT = 10_000;
const HAS_PASSWORD_FIELD =
  "[...document.querySelectorAll('[type=password]:not([autocomplete=new-password])')].some((field) => field.offsetParent)";

export interface Setting extends InstalledBrowser {
  flags: Flags;
  driver: Driver;
  steps: Steps;
  storageState: StorageState | undefined;
  /** The text of each source map that has been downloaded. */
  maps: Map<string, Promise<string>>;
}

export interface Order {
  /** For the progress line. */
  title: string;
  settings: Settings;
  /** Unset for the first run itself, which is on native timers. */
  first?: Run;
}

async function openTab(setting: Setting, log: Log): Promise<Tab> {
  const { flags, engine, executablePath, storageState } = setting;
  const opening = (engine === 'firefox' ? openFirefox : openChromium)({
    ...setting,
    ignoresHttpsErrors: flags.ignoresHttpsErrors,
    throttlesAfter: throttlingDelayFor(flags.settings),
    onWorkerRequest: ({ method, url, status }) =>
      log.requests.add({ at: Date.now(), method, url, status, from: 'worker' }),
  });
  const tooLong = `it took more than ${formatSpan(START_LIMIT)}`;
  const tab = await within(START_LIMIT, tooLong, opening).catch((error) => {
    throw new AuditFailure(`The browser ${executablePath} did not start: ${causeOf(error)}.`);
  });
  if (storageState === undefined) return tab;
  await tab.page
    .context()
    .setStorageState(storageState)
    .catch((error) => {
      throw new AuditFailure(
        `--storage-state ${flags.storageState} was refused: ${causeOf(error)}.`,
      );
    });
  return tab;
}

async function addScript(page: Page, log: Log, { settings, first }: Order): Promise<void> {
  const config: PageConfig = { mark: randomUUID(), isNative: first === undefined, settings };
  const declaration = `const AUDIT_CONFIG = ${JSON.stringify(config)};`;
  logMessages(log, page, config.mark);
  logRequests(log, page);
  await page.addInitScript(`{ ${declaration} ${MINIFIED_SCRIPT} }\n//# sourceURL=${SCRIPT_URL}\n`);
}

/** The page's cookies go along, and nothing is followed to another server. */
function download(page: Page, { flags, maps }: Setting, url: string): Promise<string> {
  const ignoreHTTPSErrors = flags.ignoresHttpsErrors;
  const options = { timeout: DOWNLOAD_LIMIT, maxRedirects: 0, ignoreHTTPSErrors };
  if (!maps.has(url)) {
    maps.set(
      url,
      page.request.get(url, options).then((response) => response.text()),
    );
  }
  return maps.get(url)!;
}

async function watch(tab: Tab, log: Log, setting: Setting, order: Order): Promise<Run> {
  const { page } = tab;
  const { flags, steps, engine } = setting;
  await addScript(page, log, order);
  await load(page, flags.url);
  const failedStep = await takeStep(page, steps, 'before');
  if (failedStep !== undefined) throw new AuditFailure(failedStep);
  const address = new URL(page.url());
  const start = {
    url: describePage(address.href),
    hasPasswordField: (await ask(page, HAS_PASSWORD_FIELD)) === true,
  };
  checkStart(start, flags.url, order.first);

  const schedule = order.first ?? planSchedule(flags, log.ownSettings);
  const { steadyAt, shownAt, leeway } = schedule;
  // Timers are counted by the second of the wall clock.
  const hiddenAt = Math.ceil(Date.now() / SLICE_LENGTH) * SLICE_LENGTH;
  await sleep(hiddenAt - Date.now());
  await hide(tab, log);
  await waitWithProgress(order.title, hiddenAt + shownAt);

  showStep(`${order.title}: showing the page again`);
  await show(tab, log);
  const stepError = await takeStep(page, steps, 'after');

  const locate = createLocator(log.scripts, (url) => download(page, setting, url));
  const [version] = page.context().browser()!.version().split('.');
  async function readUntil(endAt: number): Promise<Run> {
    await sleep(hiddenAt + endAt - Date.now());
    const { ownSettings } = log;
    const settings: Run['settings'] = order.first
      ? { background: 'auto', ...ownSettings, ...order.settings }
      : { background: 'native' };
    const stay = { steadyAt, shownAt, endAt, leeway, settings };
    return {
      ...start,
      ...stay,
      ...(await readLog(log, { ...stay, hiddenAt, page: address }, locate)),
      browser: `${engine === 'firefox' ? 'Firefox' : 'Chromium'} ${version}`,
      ownSettings,
      stepError: stepError && printable(mask(stepError)),
    };
  }
  return readUntil(order.first?.endAt ?? planEnd(await readUntil(shownAt), flags));
}

export async function makeRun(setting: Setting, order: Order): Promise<Run> {
  showStep(`${order.title}: loading the page`);
  const log = createLog();
  const tab = await openTab(setting, log);
  try {
    return await Promise.race([watch(tab, log, setting, order), watchForCrash(tab.page)]);
  } finally {
    await tab.close();
  }
}
