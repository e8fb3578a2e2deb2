/* The script that `hiddenReport` runs in a page. It uses the page's own runtime. */
import { findReportPort, recordReports } from '../../report/record.js';
import type { Runtime } from '../../runtime.js';
import type { PageGlobals } from './shared.js';

const page = globalThis as unknown as PageGlobals;
const installation = page[Symbol.for('frame-timers')] as { getRuntime(): Runtime } | undefined;
const port = installation && findReportPort(installation.getRuntime());

page[Symbol.for('frame-timers.report')] =
  port &&
  new Promise((resolve) => {
    const stop = recordReports(port, (report) => {
      stop();
      resolve(report);
    });
  });
