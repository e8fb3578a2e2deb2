/* The runs on one timeline: a lane for each kind of thing, with a row of marks for each run. */
import { formatSpan, printable } from '../report/text.js';
import { groupBy } from './group-by.js';
import { markup } from './markup.js';
import type { Markup } from './markup.js';
import { nameOf } from './measure.js';
import type { Poll } from './polls.js';
import type { Run } from './run.js';
import type { Column } from './summary.js';

/** A row has this many places, and marks that fall on one place are drawn once. */
const PLACES = 500;
const MOST_POLLS = 20;
const TICK_STEPS = [5000, 10_000, 30_000, 60_000, 300_000, 1_800_000, 10_800_000];
const MOST_TICKS = 8;

interface Mark {
  at: number;
  /** Shown under the pointer. */
  text?: string;
  isBad?: boolean;
}

type Lane = [title: string, marksOf: (column: Column) => Mark[]];

function lanesFor(polls: Poll[]): Lane[] {
  const names = polls.slice(0, MOST_POLLS).map(nameOf);
  const calls = ({ calls }: Run, isWanted: (name: string) => boolean): Mark[] =>
    calls
      .filter((call) => isWanted(nameOf(call)))
      .map((call) => ({
        at: call.at,
        text: `${nameOf(call)}, ${call.status || 'no answer'}`,
        isBad: call.status === 0 || call.status! >= 400,
      }));
  const events = ({ events }: Run, kinds: RegExp, isBad = false): Mark[] =>
    events
      .filter(({ kind }) => kinds.test(kind))
      .map(({ at, kind, text }) => ({ at, text: `${kind} ${text}`, isBad }));
  return [
    ['Wake-ups', ({ run }) => run.wakeUps],
    ...names.map((name): Lane => [name, ({ run }) => calls(run, (one) => one === name)]),
    ['Other requests', ({ run }) => calls(run, (name) => !names.includes(name))],
    ['Sends on a socket', ({ run }) => events(run, /ping/)],
    ['Sockets closed', ({ run }) => events(run, /close/, true)],
    [
      'Effects',
      ({ run }) => events(run, /title|icon|notification|sound|download|navigation|dialog/),
    ],
    ['Problems', ({ problems }) => problems.map(({ at, text }) => ({ at, text, isBad: true }))],
  ];
}

export function drawTimeline(columns: Column[], polls: Poll[]): Markup {
  const { steadyAt, shownAt, endAt } = columns[0]!.run;
  const share = (time: number): string => `${((100 * time) / endAt).toFixed(1)}%`;

  function drawRow(marks: Mark[], index: number): Markup {
    const places = groupBy(marks, ({ at }) => Math.round((at / endAt) * PLACES));
    const drawn = [...places.values()].map((same) => {
      const { at, text = '', isBad } = same.find((mark) => mark.isBad) ?? same[0]!;
      const title = printable(`${formatSpan(at)} ${text}`);
      return markup`<i class="${isBad ? 'bad' : ''}" style="left:${share(at)}" title="${title}"></i>`;
    });
    const label = `${columns[index]!.title}: ${marks.length}`;
    return markup`<div class="row run-${index}" role="img" aria-label="${label}">${drawn}</div>`;
  }

  const lanes = lanesFor(polls).map(([title, marksOf]) => {
    const rows = columns.map((column) =>
      marksOf(column).filter(({ at }) => at >= 0 && at <= endAt),
    );
    if (rows.flat().length === 0) return undefined;
    return markup`<div class="name">${printable(title)}</div><div class="lane">${rows.map(drawRow)}</div>`;
  });
  const step = TICK_STEPS.find((one) => shownAt / one <= MOST_TICKS) ?? shownAt;
  const ticks = Array.from({ length: Math.ceil(shownAt / step) }, (_, index) => index * step);
  const labels = [...ticks.map((at) => [at, at ? formatSpan(at) : 'hidden']), [shownAt, 'shown']];
  return markup`
    <p class="legend">
      ${columns.map(({ title }, index) => markup`<span class="run-${index}">${title}</span>`)}
      <span class="counted">counted for the rates</span>
    </p>
    <div class="timeline" style="--from:${share(steadyAt)};--to:${share(shownAt)}">
      <div></div>
      <div class="axis">${labels.map(([at, text]) => markup`<span style="left:${share(at as number)}">${text}</span>`)}</div>
      ${lanes}
    </div>`;
}
