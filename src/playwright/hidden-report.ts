import { mask } from '../report/mask.js';
import type { Report } from '../report/types.js';
import { BOOLEAN, check, checkOptions, DURATION } from '../timers/rules.js';
import { setVisibility } from './set-visibility.js';
import { checkTarget } from './targets.js';
import type { PageLike } from './targets.js';
import { VERSION } from '../timers/version.js';

/** The minified text of `page/record-report.ts`, which the build puts in. */
declare const REPORT_SCRIPT: string;

const RESULT = "globalThis[Symbol.for('frame-timers.report')]";

/** Hides the page for `ms` of real time, shows it again, and resolves to what its timers did. */
export async function hiddenReport(
  page: PageLike,
  ms: number,
  options: { paths?: boolean } = {},
): Promise<Report> {
  checkTarget('page', page, 'page', ['addInitScript', 'frames', 'evaluate']);
  check('ms', ms, DURATION);
  const given = JSON.stringify(checkOptions(options, { paths: BOOLEAN }));
  const start = `{ const REPORT_OPTIONS = ${given};\n${REPORT_SCRIPT} }`;
  if (!(await page.evaluate(`${start};\n${RESULT} !== undefined`))) {
    throw new Error(
      `frame-timers: version ${VERSION} is not installed in ${mask(page.url())}. To see the page as it ` +
        "is without frame-timers, call useFrameTimers(page, { background: 'native' }) before it loads.",
    );
  }
  await setVisibility(page, 'hidden');
  await new Promise((resolve) => setTimeout(resolve, ms));
  await setVisibility(page, 'visible');
  // The report has come by now, unless something else keeps the runtime in the background.
  const report = await page.evaluate(`Promise.race([${RESULT}, undefined])`);
  if (report !== undefined) return report as Report;
  throw new Error(
    'frame-timers: there is no report, because the page navigated or stayed in the background.',
  );
}
