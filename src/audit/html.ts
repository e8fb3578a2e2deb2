/* The page of `--html`. It has no script and loads nothing, and its policy would refuse either. */
import { markup, Markup } from './markup.js';
import type { Summary } from './summary.js';
import { drawTimeline } from './timeline.js';
import type { Outcome } from './trials.js';

const MOST_TIMERS = 10;

const STYLE = new Markup(`
:root { color-scheme: light dark; --page: #fff; --ink: #1c2128; --dim: #57606a; --line: #d8dee4;
  --shade: #f1f4f7; --run-0: #6e7781; --run-1: #0969da; --run-2: #8250df;
  --good: #1a7f37; --neutral: #9a6700; --bad: #cf222e; }
@media (prefers-color-scheme: dark) {
  :root { --page: #0f1318; --ink: #e6edf3; --dim: #9da7b3; --line: #30363d; --shade: #1a2029;
    --run-0: #8b949e; --run-1: #58a6ff; --run-2: #bc8cff; --good: #3fb950; --neutral: #d29922; --bad: #ff7b72; }
}
body { max-width: 62rem; margin: 0 auto; padding: 1.5rem 1rem; background: var(--page); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.5rem; }
h2 { margin: 1.75rem 0 .5rem; font-size: 1.1rem; }
h1 + p, th, .axis, .legend { color: var(--dim); }
.verdict { padding: .1rem 0 .1rem .8rem; border-left: 4px solid var(--tone); }
pre { margin: .4rem 0; padding: .5rem .8rem; border-radius: 6px; background: var(--shade);
  font-size: 13px; white-space: pre-wrap; user-select: all; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 14px; overflow-wrap: normal; }
td:not(:last-child) { white-space: nowrap; } td:last-child:not(:empty) { min-width: 16rem; }
th, td { padding: .3rem 1rem .3rem 0; border-bottom: 1px solid var(--line); text-align: left; }
:is(th, td):not(:first-child, :nth-last-child(-n + 2)) { padding-right: 1.5rem; text-align: right; }
.run-0 { --mark: var(--run-0); } .run-1 { --mark: var(--run-1); } .run-2 { --mark: var(--run-2); }
.counted { --mark: var(--shade); } .bad { --mark: var(--bad); }
.legend span { margin-right: 1rem; white-space: nowrap; }
.legend span::before { content: ''; display: inline-block; width: .7rem; height: .7rem; margin-right: .35rem;
  border: 1px solid var(--line); background: var(--mark); }
.timeline { display: grid; grid-template-columns: fit-content(30%) 1fr; font-size: 13px; }
.name { display: grid; align-items: center; padding-right: 1rem; }
.name, .lane { border-top: 1px solid var(--line); }
.lane { display: grid; align-content: center; gap: 3px; padding: 5px 0;
  background: linear-gradient(90deg, transparent var(--from), var(--shade) 0 var(--to), transparent 0); }
.row { position: relative; height: 11px; }
.row i { position: absolute; width: 3px; height: 100%; margin-left: -1px; background: var(--mark); }
.axis { position: relative; height: 1.5rem; }
.axis span { position: absolute; padding-left: 3px; border-left: 1px solid var(--line); white-space: nowrap; }
@media (max-width: 48rem) { .axis span:not(:first-child, :last-child) { display: none; }
  .axis span:last-child { translate: -100%; border: 0; } }
`);

function drawTable(header: string[], rows: string[][]): Markup {
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}`)}`);
  return markup`<div class="scroll"><table><tr>${header.map((cell) => markup`<th>${cell}`)}${body}</table></div>`;
}

export function formatHtml({ first, polls }: Outcome, summary: Summary): string {
  const { header, verdict, paste, timers } = summary;
  const problems = summary.problems.map(
    ({ title, sentences }) =>
      markup`<h2>${title}</h2><ul>${sentences.map((sentence) => markup`<li>${sentence}`)}</ul>`,
  );
  const timersHeader = ['Runs a minute', ...header.slice(1, -2), '', ''];
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="content-security-policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width">
<title>Audit of ${first.url}</title>
<style>${STYLE}</style>
<h1>frame-timers audit</h1>
<p>${summary.introduction.join(' ')}</p>
<p class="verdict" style="--tone:var(--${verdict.tone})">${verdict.sentences.join(' ')}</p>
${paste && markup`<p>${paste.text}</p>${paste.lines.map((line) => markup`<pre>${line}</pre>`)}`}
${problems}
<h2>Timeline</h2>
${drawTimeline(summary.columns, polls)}
<h2>Repeating requests</h2>
${drawTable(header, [...summary.totals, ...summary.polls])}
${timers.length > 0 ? markup`<h2>Busiest timers</h2>${drawTable(timersHeader, timers.slice(0, MOST_TIMERS))}` : ''}
`.text;
}
