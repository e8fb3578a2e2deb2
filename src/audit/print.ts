/* The audit's output, for a terminal and as JSON. */
import { formatTable, wrap } from '../report/text.js';
import { nameOf, requestRate, wakeUpRate } from './measure.js';
import { describeProblem } from './summary.js';
import type { Summary } from './summary.js';
import type { Outcome } from './trials.js';

/** So that the text fits one screen. */
const MOST = { polls: 10, timers: 3, problems: 3 };
const COLOURS = { title: 1, good: 32, neutral: 33, bad: 31 };

export function formatText(summary: Summary, hasColour: boolean): string {
  const { header, totals, polls, timers, verdict, paste } = summary;
  const paint = (style: keyof typeof COLOURS, text: string): string =>
    hasColour ? `\x1b[${COLOURS[style]}m${text}\x1b[0m` : text;
  const only = (text: string): string[] => [text, ...header.slice(1).map(() => '')];
  const indent = ([name, ...cells]: string[]): string[] => [`  ${name}`, ...cells];
  const rest = (all: unknown[], most: number): string[] =>
    all.length > most ? [`  and ${all.length - most} more, in --html and --json`] : [];

  const rows = [
    header,
    ...totals,
    ...polls.slice(0, MOST.polls).map(indent),
    ...rest(polls, MOST.polls).map(only),
    ...(timers.length > 0 ? [only('Busiest timers')] : []),
    ...timers.slice(0, MOST.timers).map(indent),
  ];
  const [title, ...table] = formatTable(rows, [0, header.length - 2, header.length - 1]);
  const parts = [
    wrap(summary.introduction.join(' ')),
    [paint('title', title!), ...table],
    ...summary.problems.map(({ title, sentences }) => [
      paint('bad', title),
      ...sentences.slice(0, MOST.problems).map((sentence) => `  ${sentence}`),
      ...rest(sentences, MOST.problems),
    ]),
    wrap(verdict.sentences.join(' ')).map((line) => paint(verdict.tone, line)),
    ...(paste ? [[paste.text, ...paste.lines]] : []),
  ];
  return parts.map((lines) => lines.join('\n')).join('\n\n');
}

export function formatJson({ polls, advice, failed }: Outcome, summary: Summary): string {
  const runs = summary.columns.slice(0, 2).map(({ run, problems }) => ({
    policy: run.settings.background,
    wakeUps: wakeUpRate(run),
    requests: requestRate(run),
    problems: problems.map(describeProblem),
    polls: polls.map((poll) => ({
      method: poll.method,
      pattern: poll.pattern,
      operation: poll.pattern.split('#')[1],
      rate: requestRate(run, nameOf(poll)),
      where: poll.where,
      advice: poll.policy,
      reason: poll.reason,
    })),
    report: run.report,
  }));
  const failedRuns = failed.map(({ run, problems }) => ({
    requests: run.settings.requests,
    problems: problems.map(describeProblem),
  }));
  const verdict = summary.verdict.sentences.join(' ');
  // JSON leaves these control characters as they are.
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(
    { runs, failedRuns, verdict, advice: { requests: advice } },
    null,
    2,
  ).replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, escape);
}
