import type { Runtime } from '../runtime.js';
import type { PendingTimer } from '../timers/pending.js';
import { element, setChildren, setText } from './dom.js';
import { keepOrder, keyOfTimer, listEntries } from './entries.js';
import { formatCount } from './format.js';
import { cancelTimers, listSources } from './sources.js';
import type { Source } from './sources.js';
import { createPager } from './pager.js';
import { COLUMNS, createRow } from './rows.js';
import type { Row, RowActions } from './rows.js';
import { watchTakenPolicies } from './taken-policies.js';

const PAGE_SIZE = 25;
/** A snapshot's cost grows with the timers, so each this many puts the next one off by a refresh. */
const TIMERS_PER_REFRESH = 5000;

const NO_ORIGINS =
  'To see where each timer was made, add data-dev to the frame-timers script, or pass { dev: true }.';

export interface TimerTable {
  node: HTMLElement;
  refresh(): void;
  stop(): void;
}

export function createTimerTable(runtime: Runtime): TimerTable {
  const takenPolicies = watchTakenPolicies(runtime);
  let taken: ReadonlyMap<string, string> = new Map();
  let timers: PendingTimer[] = [];
  let sources: Source[] = [];
  let rows = new Map<string, Row>();
  const openKeys = new Set<string>();
  let page = 1;
  let refreshesToSkip = 0;

  const heading = element('h3');
  const filter = element('input', {
    type: 'search',
    placeholder: 'Name, file or #handle',
    'aria-label': 'Filter the pending timers',
  });
  const head = element('tr', {}, ...COLUMNS.map((name) => element('th', { scope: 'col' }, name)));
  const body = element('tbody');
  const table = element(
    'table',
    { 'aria-label': 'Pending timers' },
    element('thead', {}, head),
    body,
  );
  const note = element('p', { class: 'note' });
  const pager = createPager((wanted) => {
    page = Math.max(wanted, 1);
    render();
  });

  const actions: RowActions = {
    toggle(key) {
      if (!openKeys.delete(key)) openKeys.add(key);
      render(findRowsToHold());
    },
    // These look again, because a timeout that renews itself has a new handle by now.
    cancelSource(key) {
      const source = listSources(runtime.pending(), filter.value).find(
        (source) => source.key === key,
      );
      cancel(source?.timers ?? []);
    },
    cancelTimer: (key) => cancel(runtime.pending().filter((timer) => keyOfTimer(timer) === key)),
  };

  function cancel(chosen: PendingTimer[]): void {
    cancelTimers(runtime, chosen);
    takeSnapshot();
  }

  function takeSnapshot(): void {
    timers = runtime.pending();
    taken = takenPolicies.read(timers);
    const fresh = listSources(timers, filter.value);
    // Rows must not trade places under someone who is about to press Cancel.
    sources = body.matches(':hover, :focus-within') ? keepOrder(fresh, sources) : fresh;
    refreshesToSkip = Math.floor((timers.length + sources.length) / TIMERS_PER_REFRESH);
    render(findRowsToHold());
  }

  /** No row may slide under the pointer. So those down to it stay, even if their timers have ended. */
  function findRowsToHold(): [string, Row][] {
    const shown = [...rows];
    return shown.slice(0, shown.findIndex(([, { node }]) => node.matches(':hover')) + 1);
  }

  function chooseNote(): string {
    if (!timers.length) return 'No timer is pending.';
    if (!sources.length) return 'No timer matches the filter.';
    return timers.at(-1)!.origin === undefined ? NO_ORIGINS : '';
  }

  function render(held: [string, Row][] = []): void {
    const { total } = listEntries(sources, openKeys, 0, 0);
    const pageCount = Math.ceil(total / PAGE_SIZE) || 1;
    page = Math.min(page, pageCount);
    const { entries } = listEntries(sources, openKeys, (page - 1) * PAGE_SIZE, page * PAGE_SIZE);
    const live = new Map(
      entries.map((entry) => {
        const row = rows.get(entry.key) ?? createRow(entry, actions);
        row.update(entry, taken.get(entry.key));
        return [entry.key, row];
      }),
    );
    rows = new Map([...held, ...live]);
    for (const [key, { node }] of rows) node.classList.toggle('ended', !live.has(key));
    const nodes = Array.from(rows.values(), (row) => row.node);
    setChildren(body, nodes, filter);
    setText(heading, `${formatCount(timers.length)} pending`);
    setText(note, chooseNote());
    pager.update(page, pageCount);
  }

  filter.addEventListener('input', () => {
    sources = listSources(timers, filter.value);
    page = 1;
    render();
  });

  return {
    node: element(
      'div',
      { class: 'pending' },
      element('div', { class: 'bar' }, heading, filter),
      element('div', { class: 'scroller' }, table),
      pager.node,
      note,
    ),
    refresh() {
      if (refreshesToSkip-- <= 0) takeSnapshot();
    },
    stop: takenPolicies.stop,
  };
}
