/* The script that `hiddenReport` runs in a page. It uses the page's own runtime. */
import { openReportPort } from '../../report/port.js';
import { recordReports } from '../../report/record.js';
import type { RecordOptions } from '../../report/record.js';
import type { Runtime } from '../../runtime.js';
import type { PageGlobals } from './shared.js';
import { KEY_NAME } from '../../timers/version.js';

/** `hiddenReport` declares it around this script. */
declare const REPORT_OPTIONS: RecordOptions;

const page = globalThis as unknown as PageGlobals;
const installation = page[Symbol.for(KEY_NAME)] as { runtime: Runtime } | undefined;
const port = installation && openReportPort(installation.runtime);

page[Symbol.for('frame-timers.report')] =
  port &&
  new Promise((resolve) => {
    const stop = recordReports(
      port,
      (report) => {
        stop();
        resolve(report);
      },
      REPORT_OPTIONS,
    );
  });
