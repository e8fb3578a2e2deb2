/* Takes the two runs through the audit, in step. */
import { formatSpan } from '../report/text.js';
import { openChromium } from './chromium.js';
import { AuditFailure, causeOf, within } from './failure.js';
import { findBrowser } from './find-browser.js';
import { compareRuns } from './findings.js';
import type { Findings } from './findings.js';
import { openFirefox } from './firefox.js';
import type { Flags } from './flags.js';
import { loadDriver, loadSteps, loadStorageState } from './inputs.js';
import type { Steps } from './inputs.js';
import { withoutQuery } from './log.js';
import { SLICE_LENGTH } from './page/protocol.js';
import { showStep, waitWithProgress } from './progress.js';
import { prepareRun } from './run.js';
import type { Run } from './run.js';
import { planSchedule, throttlingDelayFor } from './schedule.js';
import { createLocator } from './source-maps.js';
import type { Download } from './source-maps.js';

const START_LIMIT = 60_000;
const DOWNLOAD_LIMIT = 10_000;

export interface Outcome {
  findings: Findings;
  browser: string;
  frameCount: number;
}

/** The page's cookies go along, and nothing is followed to another server. */
function downloadWith({ page }: Run): Download {
  return async (url) => {
    const response = await page.request.get(url, { timeout: DOWNLOAD_LIMIT, maxRedirects: 0 });
    return response.text();
  };
}

async function watch(runs: [Run, Run], flags: Flags, steps: Steps): Promise<Findings> {
  const inBoth = (act: (run: Run) => Promise<void>): Promise<unknown> => Promise.all(runs.map(act));
  const [, second] = runs;
  showStep('Loading the page twice');
  await inBoth((run) => run.load(flags.url));
  await inBoth((run) => run.takeStep(steps, 'before'));

  const pageUrl = withoutQuery(second.page.url());
  const settings = { ...second.log.ownSettings, ...flags.settings };
  const schedule = planSchedule(settings, throttlingDelayFor(flags.settings), flags.hidden);
  const hiddenAt = Date.now();
  await inBoth((run) => run.hide());
  const steadyAt = Math.ceil((Date.now() + schedule.steadyFrom) / SLICE_LENGTH) * SLICE_LENGTH;
  const times = { hiddenAt, steadyAt, endAt: steadyAt + schedule.end - schedule.steadyFrom };
  await waitWithProgress(times.endAt);

  showStep('Showing the page again');
  await inBoth((run) => run.show());
  await inBoth((run) => run.takeStep(steps, 'after'));
  const isInstalled = second.log.ownSettings !== undefined;
  const context = { times, wakeEvery: schedule.wakeEvery, pageUrl, settings, isInstalled };
  return compareRuns(runs, context, createLocator(second.log.scripts, downloadWith(second)));
}

export async function audit(flags: Flags): Promise<Outcome> {
  const steps = await loadSteps(flags.steps);
  const storageState = await loadStorageState(flags.storageState);
  const driver = loadDriver();
  const { engine, executablePath } = findBrowser(flags.browser, driver);
  const { settings } = flags;
  const launch = {
    driver,
    executablePath,
    storageState,
    throttlesAfter: throttlingDelayFor(settings),
  };

  async function start(isNative: boolean): Promise<Run> {
    const opening = engine === 'firefox' ? openFirefox(launch) : openChromium(launch);
    try {
      const tab = await within(
        START_LIMIT,
        `it took more than ${formatSpan(START_LIMIT)}`,
        opening,
      );
      return await prepareRun(tab, { isNative, settings });
    } catch (error) {
      throw new AuditFailure(`The browser ${executablePath} did not start: ${causeOf(error)}.`);
    }
  }

  showStep('Starting two browsers');
  const runs = await Promise.all([start(true), start(false)]);
  const findings = await Promise.race([
    watch(runs, flags, steps),
    ...runs.map(({ crash }) => crash),
  ]);
  const { page } = runs[1];
  const [version] = page.context().browser()!.version().split('.');
  const browser = `${engine === 'firefox' ? 'Firefox' : 'Chromium'} ${version}`;
  return { findings, browser, frameCount: page.frames().length - 1 };
}
