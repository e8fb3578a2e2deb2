/* The outcome in words and rows, for a terminal or a page to lay out. All its text is printable. */
import { mask } from '../report/mask.js';
import { formatSpan, printable } from '../report/text.js';
import { nameOf, perMinute, requestRate, wakeUpRate } from './measure.js';
import type { Poll } from './polls.js';
import type { Problem } from './problems.js';
import type { Run } from './run.js';
import type { Outcome, Requests } from './trials.js';
import { judge, listWords } from './verdict.js';
import type { Verdict } from './verdict.js';

const SCRIPT_PATH = '/js/frame-timers.min.js';
const MOST_NAMED = 3;

export interface Column {
  title: string;
  run: Run;
  problems: Problem[];
}

export interface Summary {
  introduction: string[];
  columns: Column[];
  /** Each row has a name, a rate for each column, the line that sets its timer, and the advice. */
  header: string[];
  totals: string[][];
  polls: string[][];
  /** The timers that went on running in the last column. */
  timers: string[][];
  problems: { title: string; sentences: string[] }[];
  verdict: Verdict;
  /** What to do, and the lines to paste. */
  paste?: { text: string; lines: string[] };
}

export function describeProblem({ text, held }: Problem): string {
  const more = held.length > MOST_NAMED ? [`${held.length - MOST_NAMED} more`] : [];
  const names = [...held.slice(0, MOST_NAMED).map(nameOf), ...more];
  return printable(held.length > 0 ? `${text} Held then: ${listWords(names)}.` : text, 400);
}

export const describeAdvice = ({ policy, reason }: Poll): string =>
  policy === undefined ? reason : `${policy}: ${reason}`;

function columnsOf({ first, second, proof }: Outcome): Column[] {
  const isInstalled = first.ownSettings !== undefined;
  const { background, requests } = second.run.settings;
  const title = isInstalled ? 'yours' : requests && background === 'auto' ? 'named' : background;
  return [
    { title: 'native', run: first, problems: second.nativeProblems },
    { title, ...second },
    ...(proof && proof !== second ? [{ title: 'advised', ...proof }] : []),
  ];
}

function describePaste(advice: Requests, isInstalled: boolean): Summary['paste'] {
  const entries = Object.entries(advice);
  const inCode = entries.map(([pattern, policy]) => `${JSON.stringify(pattern)}: "${policy}"`);
  const value = entries.map((entry) => entry.join(' ')).join(', ');
  const attribute = `data-requests="${value.replaceAll('"', '&quot;')}"`;
  const [text, last] = isInstalled
    ? ['Give install() or the plugin the first line, or your script tag the second:', attribute]
    : [
        "Give install() or the plugin the first line, or put the second before the page's scripts:",
        `<script src="${SCRIPT_PATH}"${entries.length > 0 ? ` ${attribute}` : ''}></script>`,
      ];
  const lines = [`{ requests: { ${inCode.join(', ')} } }`, last];
  return entries.length > 0
    ? { text, lines: lines.map((line) => printable(line, Infinity)) }
    : { text: "Put this before the page's scripts:", lines: [last] };
}

export function summarize(outcome: Outcome): Summary {
  const { first, second, polls, failed, proof, advice } = outcome;
  const columns = columnsOf(outcome);
  const last = columns.at(-1)!.run;
  const rates = (rateOf: (run: Run) => number): string[] =>
    columns.map(({ run }) => `${rateOf(run)}`);
  const toRow = (...cells: string[]): string[] => cells.map((cell) => printable(cell, 70));
  const isInstalled = first.ownSettings !== undefined;
  const { awake } = second.run.report;
  const verdict = judge(outcome);
  // With no option, the script keeps a socket's heartbeat on pace.
  const needsScript =
    verdict.hasGain &&
    !last.settings.requests &&
    !isInstalled &&
    last.settings.background === 'auto';

  return {
    introduction: [
      `${printable(first.url)} in ${first.browser}, hidden for ${formatSpan(first.shownAt)}.`,
      `Rates are from the last ${formatSpan(first.shownAt - first.steadyAt)}.`,
      ...(isInstalled ? ['The page has frame-timers, and "yours" is as it is configured.'] : []),
      ...(awake.length > 0 ? [printable(`It was kept awake by ${awake.join(', ')}.`)] : []),
    ],
    columns,
    header: ['A hidden minute', ...columns.map(({ title }) => title), 'Timer', 'Advice'],
    totals: [
      toRow('Wake-ups', ...rates(wakeUpRate), '', ''),
      toRow('Requests', ...rates(requestRate), '', ''),
    ],
    polls: [...polls]
      .sort((a, b) => +!a.policy - +!b.policy)
      .map((poll) =>
        toRow(
          nameOf(poll),
          ...rates((run) => requestRate(run, nameOf(poll))),
          poll.where ?? '',
          describeAdvice(poll),
        ),
      ),
    timers: last.steadySources.map(({ title, awakeBecause }) => {
      const runsIn = ({ steadySources }: Run): number =>
        steadySources.filter((one) => one.title === title).reduce((sum, { runs }) => sum + runs, 0);
      const reason = awakeBecause === undefined ? '' : `awake: ${awakeBecause}`;
      return toRow(title, ...rates((run) => perMinute(runsIn(run), run)), '', reason);
    }),
    problems: [
      { title: 'Problems on native timers', problems: second.nativeProblems },
      ...failed.map(({ problems }) => ({
        title: 'Problems in an earlier run',
        problems,
      })),
      { title: 'Differences that a run with nothing named had too', problems: outcome.unrelated },
      { title: 'Problems in the second run', problems: second.problems },
    ]
      .filter(({ problems }) => problems.length > 0)
      .map(({ title, problems }) => ({ title, sentences: problems.map(describeProblem) })),
    verdict: { ...verdict, sentences: verdict.sentences.map((one) => printable(mask(one), 500)) },
    paste: proof || needsScript ? describePaste(advice, isInstalled) : undefined,
  };
}
