/* Loads what the flags name, makes the first run, and hands it to the trials. */
import { countOf } from '../report/text.js';
import { findBrowser } from './find-browser.js';
import type { Flags } from './flags.js';
import { checkWritable, loadDriver, loadSteps, loadStorageState } from './inputs.js';
import { makeRun } from './make-run.js';
import type { Setting } from './make-run.js';
import { findPolls } from './polls.js';
import { checkFirstRun } from './sign-in.js';
import { runTrials } from './trials.js';
import type { Outcome } from './trials.js';

export async function audit(flags: Flags): Promise<Outcome> {
  await checkWritable(flags.html);
  const storageState = await loadStorageState(flags.storageState);
  const steps = await loadSteps(flags.steps);
  const driver = loadDriver();
  const browser = findBrowser(flags.browser, driver);
  const setting: Setting = { ...browser, flags, driver, steps, storageState, maps: new Map() };

  const first = await makeRun(setting, { title: 'Run 1, on native timers', settings: {} });
  checkFirstRun(first, flags.url, findPolls(first).length > 0);
  let runs = 1;
  return runTrials(first, flags.settings, (requests) => {
    const named = requests
      ? `, with ${countOf(Object.keys(requests).length, 'request')} named`
      : '';
    const settings = { ...flags.settings, ...(requests && { requests }) };
    return makeRun(setting, { title: `Run ${++runs}${named}`, settings, first });
  });
}
