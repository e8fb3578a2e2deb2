/* The script that `hiddenReport` runs in a page. It uses the page's own runtime. */
import { hooksOf } from '../../hooks.js';
import { recordReports } from '../../report/record.js';
import type { Runtime } from '../../runtime.js';
import type { PageGlobals } from './shared.js';
import { KEY_NAME } from '../../version.js';

const page = globalThis as unknown as PageGlobals;
const installation = page[Symbol.for(KEY_NAME)] as { getRuntime(): Runtime } | undefined;
const port = installation && hooksOf(installation.getRuntime()).reportPort;

page[Symbol.for('frame-timers.report')] =
  port &&
  new Promise((resolve) => {
    const stop = recordReports(port, (report) => {
      stop();
      resolve(report);
    });
  });
