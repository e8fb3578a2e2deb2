import { openReportPort } from './port.js';
import { getRuntime } from '../index.js';
import type { Runtime } from '../index.js';
import { check, checkOptions, FUNCTION } from '../timers/rules.js';
import type { Rule } from '../timers/rules.js';
import { recordReports } from './record.js';
import type { Report } from './types.js';

export interface ReportOptions {
  /** Default: the page's. */
  runtime?: Runtime;
}

const RUNTIME: Rule = [
  'the result of getRuntime() or createRuntime()',
  (value) => typeof (value as Runtime | null)?.pending === 'function',
];

/**
 * Calls back once for each stay in the background: on return, or at `pagehide`. Returns a function
 * that stops it.
 */
export function onReport(
  callback: (report: Report) => void,
  options: ReportOptions = {},
): () => void {
  check("onReport's callback", callback, FUNCTION);
  const { runtime = getRuntime() } = checkOptions(options, { runtime: RUNTIME });
  return recordReports(openReportPort(runtime), callback);
}
