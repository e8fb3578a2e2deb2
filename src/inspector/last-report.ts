import { describeReport, NO_SOURCES } from '../report/format.js';
import { openReportPort } from '../report/port.js';
import { recordReports } from '../report/record.js';
import type { Report } from '../report/types.js';
import type { Runtime } from '../runtime.js';
import { button, element, setText } from './dom.js';

const COPY = 'Copy as JSON';

export interface LastReport {
  node: HTMLElement;
  stop(): void;
}

const note = (text: string): HTMLElement => element('small', {}, text);

/** Each source is a paragraph, which wraps in a narrow panel as a table would not. */
function layOut(report: Report): HTMLElement[] {
  const { summary, header, rows, advice } = describeReport(report);
  const sources = rows.map(({ cells: [title, ...cells], paths }) => {
    const facts = cells.flatMap((cell, index) =>
      cell === '' || cell === '0' ? [] : `${header[index + 1]}: ${cell}`,
    );
    return element(
      'p',
      {},
      element('strong', {}, title!),
      ...[facts.join(' · '), ...paths].map(note),
    );
  });
  return [
    element('p', {}, summary),
    ...(sources.length > 0 ? sources : [element('p', {}, NO_SOURCES)]),
    ...advice.flatMap(({ text, items, code }) => [
      element('p', {}, text, ...items.map(note)),
      ...code.map((line) => element('pre', {}, line)),
    ]),
  ];
}

/** Shows what timers did when the page was last hidden. */
export function createLastReport(runtime: Runtime): LastReport {
  const body = element('div', {
    class: 'report-body',
    role: 'group',
    tabindex: '0',
    'aria-label': 'The last report',
  });
  const json = element('pre');
  const copy = button(COPY, () => void copyJson());
  copy.setAttribute('aria-live', 'polite');
  const bar = element('div', { class: 'bar' }, element('h4', {}, 'Last report'), copy);
  const node = element('div', { class: 'report', hidden: '' }, bar, body);

  async function copyJson(): Promise<void> {
    try {
      await navigator.clipboard.writeText(json.textContent);
      setText(copy, 'Copied');
    } catch {
      // The clipboard needs a secure context, and the user may refuse it.
      body.prepend(json);
      json.ownerDocument.getSelection()?.selectAllChildren(json);
      setText(copy, 'Selected: now copy it');
    }
  }

  function show(report: Report): void {
    body.replaceChildren(...layOut(report));
    setText(json, JSON.stringify(report, null, 2));
    setText(copy, COPY);
    node.hidden = false;
  }

  return { node, stop: recordReports(openReportPort(runtime), show, { paths: true }) };
}
