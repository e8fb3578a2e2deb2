import { openReportPort } from './port.js';
import { getRuntime } from '../index.js';
import type { Runtime } from '../index.js';
import { BOOLEAN, check, checkOptions, FUNCTION } from '../timers/rules.js';
import type { Rule } from '../timers/rules.js';
import { recordReports } from './record.js';
import type { Report } from './types.js';

export interface ReportOptions {
  /** Default: the page's. */
  runtime?: Runtime;
  /** Whether each source lists the methods and masked patterns of its requests. Default: `false`. */
  paths?: boolean;
}

const RUNTIME: Rule = [
  'the result of getRuntime() or createRuntime()',
  (value) => typeof (value as Runtime | null)?.pending === 'function',
];

/**
 * Calls back with what timers did in the background: on return, at `pagehide` and at `freeze`. No
 * two reports cover the same time. Returns a function that stops it.
 */
export function onReport(
  callback: (report: Report) => void,
  options: ReportOptions = {},
): () => void {
  check("onReport's callback", callback, FUNCTION);
  const rules = { runtime: RUNTIME, paths: BOOLEAN };
  const { runtime = getRuntime(), paths } = checkOptions(options, rules);
  return recordReports(openReportPort(runtime), callback, { paths, atFreeze: true });
}
