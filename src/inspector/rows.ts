import { button, element, setText } from './dom.js';
import type { Entry } from './entries.js';
import { formatCount, formatDuration } from './format.js';
import { titleOfSource, titleOfTimer } from './titles.js';

/** A source this large is marked, as a likely leak. */
const CROWD = 10;

export const COLUMNS = ['Timer', 'Kind', 'Count', 'Due in', 'Policy', 'Period', 'Age', 'Action'];

export interface Row {
  node: HTMLElement;
  /** Takes later entries with the key that the row was made for. `taken` tells of a pattern's policy. */
  update(entry: Entry, taken?: string): void;
}

export interface RowActions {
  toggle(sourceKey: string): void;
  cancelSource(sourceKey: string): void;
  cancelTimer(timerKey: string): void;
}

function createStackRow(): Row {
  const text = element('pre');
  const cell = element('td', { colspan: String(COLUMNS.length) }, text);
  return {
    node: element('tr', { class: 'stack', tabindex: '-1' }, cell),
    update(entry) {
      if (entry.type === 'stack') setText(text, entry.stack.replace(/^ +/gm, '').trimEnd());
    },
  };
}

export function createRow(first: Entry, actions: RowActions): Row {
  if (first.type === 'stack') return createStackRow();
  const name =
    first.type === 'source' ? button('', () => actions.toggle(first.key)) : element('span');
  const cancel = button('Cancel', () =>
    first.type === 'source' ? actions.cancelSource(first.key) : actions.cancelTimer(first.key),
  );
  const takenNote = element('small');
  const cells = COLUMNS.slice(1, -1).map(() => element('td'));
  const node = element(
    'tr',
    { class: first.type, tabindex: '-1' },
    element('th', { scope: 'row' }, name, takenNote),
    ...cells,
    element('td', {}, cancel),
  );

  function update(entry: Entry, taken = ''): void {
    if (entry.type === 'stack') return;
    const { kind, policy, timeLeft, period, age } =
      entry.type === 'source' ? entry.source : entry.timer;
    let title: string;
    let count = '';
    if (entry.type === 'source') {
      const { timers } = entry.source;
      title = titleOfSource(entry.source);
      count = formatCount(timers.length);
      name.setAttribute('aria-expanded', String(entry.isOpen));
      node.classList.toggle('crowded', timers.length >= CROWD);
      setText(cancel, timers.length > 1 ? 'Cancel all' : 'Cancel');
    } else {
      title = titleOfTimer(entry.timer);
    }
    setText(name, title);
    name.title = title;
    setText(takenNote, taken);
    cancel.setAttribute('aria-label', `${cancel.textContent}: ${title}`);
    const texts = [
      kind,
      count,
      timeLeft ? formatDuration(timeLeft) : 'now',
      policy,
      period === undefined ? '' : formatDuration(period),
      formatDuration(age),
    ];
    texts.forEach((text, index) => setText(cells[index]!, text));
  }

  return { node, update };
}
