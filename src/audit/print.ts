/* The audit's output, for people and as JSON. All text from the page has been made printable. */
import { formatAdvice, wrap } from '../report/format.js';
import { countOf, formatSpan, formatTable, printable } from '../report/text.js';
import type { ReportSource } from '../report/types.js';
import type { Findings, Row, SourceRow } from './findings.js';
import { perMinute } from './measure.js';
import { judge } from './verdict.js';

const MAX_ROWS = 8;
const COLOURS = { title: 1, good: 32, neutral: 33, bad: 31 };

const WHY_AWAKE: Record<NonNullable<ReportSource['awakeBecause']>, string> = {
  heartbeat: 'a heartbeat on a socket',
  write: 'it writes',
  'other requests': 'it also makes requests that are not named',
  'polls on some runs': 'it polls only on some runs',
  title: 'the title keeps changing',
  'several timers': 'it sets several timers that look alike',
  'short delay': 'a short delay',
  'under a second': 'a timeout of under a second',
  'long delay': 'it runs seldom anyway',
  'too few runs': 'not five runs yet',
  grace: 'still in its grace',
  'background mode': 'a background mode',
  keepAwake: 'the page called keepAwake()',
};

export interface Setting {
  browser: string;
  /** Frames that the page had at the end. */
  frameCount: number;
  hasColour: boolean;
}

function describeSource({ source }: SourceRow, policy: string): string {
  if (source.awakeBecause !== undefined) return `awake: ${WHY_AWAKE[source.awakeBecause]}`;
  if (source.policy === 'doze') return 'dozes';
  return source.policy === undefined || source.policy === policy || source.policy === 'native'
    ? ''
    : `its own policy: ${source.policy}`;
}

export function formatFindings(
  findings: Findings,
  { browser, frameCount, hasColour }: Setting,
): string {
  const { runs, times, pageUrl } = findings;
  const policies = runs.map(({ policy }) => policy);
  const paint = (style: keyof typeof COLOURS, text: string): string =>
    hasColour ? `\x1b[${COLOURS[style]}m${text}\x1b[0m` : text;
  const rates = (counts: number[]): string[] => counts.map((count) => `${perMinute(count, times)}`);

  function section<Item extends Row>(
    title: string,
    rows: Item[],
    note: (row: Item) => string,
  ): string[][] {
    if (rows.length === 0) return [];
    const more =
      rows.length > MAX_ROWS ? [[`  and ${rows.length - MAX_ROWS} more`, '', '', '']] : [];
    const lines = rows
      .slice(0, MAX_ROWS)
      .map((row) => [`  ${row.title}`, ...rates(row.counts), note(row)]);
    return [['', '', '', ''], [title, '', '', ''], ...lines, ...more];
  }

  const [header, ...table] = formatTable(
    [
      ['A hidden minute', ...policies, ''],
      ['  Wake-ups', ...rates(runs.map(({ wakeUps }) => wakeUps)), ''],
      ['  Requests', ...rates(runs.map(({ requests }) => requests)), ''],
      ...section('Callbacks, costliest first', findings.sources, (row) =>
        describeSource(row, policies[1]!),
      ),
      ...section('Requests', findings.requests, () => ''),
    ],
    [0, 3],
  );
  const { awake } = runs[1].report;
  const introduction = [
    `${printable(pageUrl)} in ${browser}, hidden for ${formatSpan(times.endAt - times.hiddenAt)}.`,
    `Rates are from the last ${formatSpan(times.endAt - times.steadyAt)}.`,
    ...(findings.isInstalled
      ? ['The page has frame-timers, and the second run is as it is configured.']
      : []),
    ...(awake.length > 0
      ? [printable(`The second run was kept awake by ${awake.join(', ')}.`)]
      : []),
    ...(frameCount > 0
      ? [
          `Only the top page's timers are watched and changed, not those of its ${countOf(frameCount, 'frame')}.`,
          "Frames' requests are counted. To see a frame's timers, audit its URL.",
        ]
      : []),
  ];
  const problems = runs
    .filter((run) => run.problems.length > 0)
    .map(({ policy, problems }) => [
      paint('bad', `Problems under ${policy}`),
      ...problems.slice(0, MAX_ROWS).map((problem) => `  ${problem}`),
      ...(problems.length > MAX_ROWS
        ? [`  and ${problems.length - MAX_ROWS} more, in --json`]
        : []),
    ]);
  const { tone, text, advice } = judge(findings);
  const parts = [
    introduction,
    [paint('title', header!), ...table],
    ...problems,
    wrap(`Verdict: ${text}`).map((line) => paint(tone, line)),
    ...advice.map(formatAdvice),
  ];
  return parts.map((lines) => lines.join('\n')).join('\n\n');
}

export function formatJson({ runs, times }: Findings): string {
  const rated = runs.map((run) => ({
    ...run,
    wakeUps: perMinute(run.wakeUps, times),
    requests: perMinute(run.requests, times),
  }));
  // JSON leaves these control characters as they are.
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify({ runs: rated }, null, 2).replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    escape,
  );
}
