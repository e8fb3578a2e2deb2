export const STYLES = `
:host { all: initial; display: block; }
* { box-sizing: border-box; margin: 0; padding: 0; }
[hidden], .note:empty, .trip:empty { display: none; }

section {
  --paper: #fff; --well: #f4f5f7; --line: #dcdfe5; --ink: #1a1d24; --muted: #5c6473;
  --blue: #2563eb; --green: #0f8558; --violet: #7c4ddb; --amber: #b45f06; --red: #cc2f45;
  color-scheme: light dark;
  container-type: inline-size;
  direction: ltr;
  padding: 14px 16px;
  border: 1px solid var(--line);
  border-radius: 12px;
  background: var(--paper);
  color: var(--ink);
  font: 13px/1.4 system-ui, sans-serif;
  font-variant-numeric: tabular-nums;
}
@media (prefers-color-scheme: dark) {
  section {
    --paper: #181b22; --well: #20242d; --line: #333947; --ink: #e9ebf0; --muted: #9ba3b4;
    --blue: #6ea2ff; --green: #43cf97; --violet: #b394ff; --amber: #f2ad4b; --red: #ff7d8c;
  }
}
/* A height that followed the rows would move them under the pointer. */
.floating {
  position: fixed; right: 8px; bottom: 8px; z-index: 2147483647;
  width: min(780px, 100% - 16px); height: min(520px, 70vh); overflow: auto;
  box-shadow: 0 8px 32px rgb(0 0 0 / 25%);
}

button, input {
  min-height: 24px; padding: 2px 8px; border: 1px solid var(--line); border-radius: 6px;
  background: none; color: inherit; font: inherit;
}
button { cursor: pointer; white-space: nowrap; }
button:hover { background: var(--well); }
[aria-disabled='true'] { opacity: 0.5; cursor: default; }
:focus-visible { outline: 2px solid var(--blue); outline-offset: -2px; }
::placeholder { color: var(--muted); }

.bar { display: flex; gap: 12px; align-items: start; justify-content: space-between; }
.bar input { width: 190px; min-width: 0; }
h3, h4 { align-self: center; font-size: 14px; white-space: nowrap; }
dl { display: grid; flex: 1; grid-template-columns: repeat(auto-fit, minmax(72px, 1fr)); min-width: 0; max-width: 480px; }
dt, .axis, .note, thead th { color: var(--muted); font-size: 12px; font-weight: normal; }
dd { font-size: 18px; font-weight: 600; white-space: nowrap; }

.timeline { margin: 12px 0 14px; }
li { display: grid; grid-template-columns: 84px minmax(0, 1fr) 70px; margin-bottom: 2px; white-space: nowrap; }
li :last-child { color: var(--muted); text-align: right; }
canvas { width: 100%; height: 18px; border-radius: 3px; background: var(--well); color: var(--blue); }
[data-lane='hiddenMs'] canvas { color: var(--muted); }
[data-lane='asleepMs'] canvas { color: var(--violet); }
[data-lane='frames'] canvas { color: var(--green); }
[data-lane='worstLateMs'] canvas { color: var(--red); }
.axis { display: flex; justify-content: space-between; margin: 0 70px 0 84px; }

.scroller { max-height: 320px; margin-top: 6px; overflow: auto; scroll-padding-top: 30px; }
.floating .scroller { max-height: none; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 3px 0 3px 16px; font-weight: normal; text-align: left; white-space: nowrap; }
tbody tr { border-top: 1px solid var(--line); }
thead th { position: sticky; top: 0; background: var(--paper); }
tr > :first-child { width: 100%; max-width: 0; padding-left: 0; }
tr > :is(:nth-child(3), :nth-child(4), :nth-child(n + 6)) { text-align: right; }
tr > :nth-child(4) { min-width: 72px; }
th > * { display: block; width: 100%; text-align: left; white-space: normal; overflow-wrap: anywhere; }
th > button { padding: 2px; border: 0; }
th > button::before {
  content: ''; display: inline-block; width: 7px; height: 8px; margin: 0 8px 0 3px;
  background: var(--muted); clip-path: polygon(0 0, 100% 50%, 0 100%);
}
th > [aria-expanded='true']::before { rotate: 90deg; }
.timer > th, .stack > td:first-child { padding-left: 20px; }
.crowded > :nth-child(-n + 3) { color: var(--amber); font-weight: 600; }
pre { color: var(--muted); font: 12px/1.5 ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere; }
nav { display: flex; gap: 8px; align-items: center; justify-content: end; margin-top: 8px; }
nav input { width: 76px; }
.trip { margin: -4px 0 12px; overflow-wrap: anywhere; }
.note { margin-top: 8px; }
.report-body {
  display: grid; gap: 6px; max-height: 200px; margin: 6px 0 14px; padding: 8px; overflow: auto;
  border-radius: 6px; background: var(--well); overflow-wrap: anywhere;
}
small { display: block; color: var(--muted); font-size: 12px; }
th > button + small { padding-left: 20px; }
.ended { color: var(--muted); text-decoration: line-through; }

@container (max-width: 640px) {
  tr > :is(:nth-child(2), :nth-child(7)) { display: none; }
}
@container (max-width: 480px) {
  tr > :is(:nth-child(4), :nth-child(6)) { display: none; }
  th, td { padding-left: 6px; }
  dt { font-size: 11px; }
  dd { font-size: 15px; }
}
`;
