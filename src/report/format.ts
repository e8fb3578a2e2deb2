import { check } from '../timers/rules.js';
import { adviseOn } from './advice.js';
import type { Advice } from './advice.js';
import { nameOfPath } from './paths.js';
import { countOf, formatSpan, formatTable, nameSource, printable, wrap } from './text.js';
import type { Report, ReportSource } from './types.js';

export const NO_SOURCES = 'No timer ran, and none was held.';
const HEADER = ['Source', 'Runs', 'Busy', 'Requests', 'Held for', 'Cancelled', 'Awake because'];

interface Row {
  cells: string[];
  /** Such as `GET /api/stats ×12`. */
  paths: string[];
}

export interface ReportParts {
  summary: string;
  header: string[];
  /** One for each source. */
  rows: Row[];
  advice: Advice[];
}

/** Such as `pause, from /api/stats`. One that stayed awake has only the pattern. */
function describePattern({ pattern, policy, awakeBecause }: ReportSource): string {
  if (pattern === undefined) return '';
  return awakeBecause === undefined ? `${policy}, from ${pattern}` : pattern;
}

function describeSource(source: ReportSource, report: Report): Row {
  const { runs, busy, requests, heldFor, cancelled, awakeBecause = '', paths = [] } = source;
  const { policy = report.policy, pattern } = source;
  const under = policy === report.policy || pattern ? '' : `, under ${policy}`;
  const counts = [runs, formatSpan(busy), requests, heldFor && formatSpan(heldFor), cancelled];
  const cells = [nameSource(source) + under, ...counts, awakeBecause, describePattern(source)];
  return {
    cells: cells.map((cell) => printable(`${cell}`)),
    paths: paths.map((path) => printable(`${nameOfPath(path)} ×${path.count}`)),
  };
}

/** A report in words, for a terminal or a page to lay out. */
export function describeReport(report: Report): ReportParts {
  const { hiddenFor, policy, wakeUps, socketsClosed, awake, sources } = report;
  const summary = [
    `Hidden for ${formatSpan(hiddenFor)} under ${policy}: ${countOf(wakeUps, 'wake-up')}.`,
    ...(socketsClosed > 0 ? [`${countOf(socketsClosed, 'socket')} closed.`] : []),
    ...(awake.length > 0 ? [`Kept awake by ${awake.join(', ')}.`] : []),
  ];
  return {
    summary: printable(summary.join(' '), 500),
    header: [...HEADER, sources.some(({ pattern }) => pattern) ? 'Named request' : ''],
    rows: sources.map((source) => describeSource(source, report)),
    advice: adviseOn(report),
  };
}

function formatRows(header: string[], rows: Row[]): string[] {
  if (rows.length === 0) return [NO_SOURCES];
  const lines = formatTable([header, ...rows.map(({ cells }) => cells)], [0, 6, 7]);
  const pathsUnder = (index: number): string[] => rows[index - 1]?.paths ?? [];
  return lines.flatMap((line, index) => [line, ...pathsUnder(index).map((path) => `  ${path}`)]);
}

function formatAdvice({ text, items, code }: Advice): string[] {
  return [
    ...wrap(printable(text, 500)),
    ...items.map((item) => `  - ${printable(item)}`),
    ...code.flatMap((line) => ['', `    ${line}`]),
  ];
}

/** Gives a table as text, and under it what to do. */
export function formatReport(report: Report): string {
  check('report', report, ['a report from onReport', () => Array.isArray(report?.sources)]);
  const { summary, header, rows, advice } = describeReport(report);
  const parts = [[summary], formatRows(header, rows), ...advice.map(formatAdvice)];
  return parts.map((lines) => lines.join('\n')).join('\n\n');
}
