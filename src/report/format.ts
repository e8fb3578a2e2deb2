import { check } from '../timers/rules.js';
import { adviseDoze, adviseFixes, adviseQuieting, mayDozeByName } from './advice.js';
import type { Advice, NamedSource } from './advice.js';
import { countOf, formatSpan, formatTable, nameSource, printable, wrap } from './text.js';
import type { Report } from './types.js';

/** A source that has run this often is one that `doze` could take for routine. */
const REPEATED = 5;
const NOTABLE_HOLD = 1000;

export const NO_SOURCES = 'No timer ran, and none was held.';
const HEADER = ['Source', 'Runs', 'Busy', 'Requests', 'Held for', 'Cancelled', 'Awake because'];

function adviseOnPolicy({ policy }: Report, sources: NamedSource[]): Advice[] {
  const ofPage = sources.filter((source) => (source.policy ?? policy) === policy);
  if (policy === 'doze') return [];
  if (policy === 'pause' || policy === 'freeze') {
    const hasHeld = ofPage.some(
      ({ heldFor, cancelled }) => heldFor > NOTABLE_HOLD || cancelled > 0,
    );
    const text = 'Every timer was held. To hold only clocks and polls, and let the rest run:';
    return hasHeld ? [adviseDoze(text)] : [];
  }
  const text = 'To let clocks and polls sleep, while sockets, saves and deadlines go on:';
  return ofPage.some(({ runs }) => runs >= REPEATED) ? [adviseDoze(text)] : [];
}

export function formatAdvice({ text, sources, code }: Advice): string[] {
  const indent = (line: string): string => `    ${printable(line)}`;
  return [...wrap(text), ...sources.map((title) => `  - ${title}`), '', ...code.map(indent)];
}

/** Such as `pause, from /api/stats`. One that stayed awake has only the pattern. */
function describePattern({ pattern, policy, awakeBecause }: NamedSource): string {
  if (pattern === undefined) return '';
  return awakeBecause === undefined ? `${policy}, from ${pattern}` : pattern;
}

function formatRow(source: NamedSource): string[] {
  const { title, runs, busy, requests, heldFor, cancelled, awakeBecause = '' } = source;
  const counts = [runs, formatSpan(busy), requests, heldFor && formatSpan(heldFor), cancelled];
  const cells = [title, ...counts.map(String), awakeBecause, describePattern(source)];
  return cells.map((cell) => printable(cell));
}

export interface ReportParts {
  summary: string;
  header: string[];
  /** One for each source. */
  rows: string[][];
  advice: Advice[];
}

/** A report in words, for a terminal or a page to lay out. */
export function describeReport(report: Report): ReportParts {
  const { hiddenFor, policy, wakeUps, awake } = report;
  const sources = report.sources.map((source) => ({ ...source, title: nameSource(source) }));
  const summary = [
    `Hidden for ${formatSpan(hiddenFor)} under ${policy}: ${countOf(wakeUps, 'wake-up')}.`,
    ...(awake.length > 0 ? [`Kept awake by ${awake.join(', ')}.`] : []),
  ];
  const hasPatterns = sources.some(({ pattern }) => pattern !== undefined);
  return {
    summary: printable(summary.join(' '), 500),
    header: [...HEADER, hasPatterns ? 'Named request' : ''],
    rows: sources.map(formatRow),
    advice: [
      ...adviseOnPolicy(report, sources),
      ...adviseQuieting(
        sources.filter((source) => source.runs >= REPEATED && mayDozeByName(source)),
      ),
      ...adviseFixes(sources),
    ],
  };
}

/** Gives a table as text, and under it the settings that would quiet the page or fix what was lost. */
export function formatReport(report: Report): string {
  check('report', report, ['a report from onReport', () => Array.isArray(report?.sources)]);
  const { summary, header, rows, advice } = describeReport(report);
  const table = rows.length === 0 ? [NO_SOURCES] : formatTable([header, ...rows], [0, 6, 7]);
  const parts = [[summary], table, ...advice.map(formatAdvice)];
  return parts.map((lines) => lines.join('\n')).join('\n\n');
}
