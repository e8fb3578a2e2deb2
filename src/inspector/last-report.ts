import { openReportPort } from '../report/port.js';
import { formatReport } from '../report/format.js';
import { recordReports } from '../report/record.js';
import type { Runtime } from '../runtime.js';
import { button, element, setText } from './dom.js';

export interface LastReport {
  node: HTMLElement;
  stop(): void;
}

/** Shows what timers did when the page was last hidden. */
export function createLastReport(runtime: Runtime): LastReport {
  const text = element('pre', { tabindex: '0', 'aria-label': 'The last report' });
  const copy = button('Copy', () => void copyText());
  copy.setAttribute('aria-live', 'polite');
  const bar = element('div', { class: 'bar' }, element('h4', {}, 'Last report'), copy);
  const node = element('div', { class: 'report', hidden: '' }, bar, text);

  async function copyText(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text.textContent);
      setText(copy, 'Copied');
    } catch {
      // The clipboard needs a secure context, and the user may refuse it.
      text.ownerDocument.getSelection()?.selectAllChildren(text);
      setText(copy, 'Selected: now copy it');
    }
  }

  const stop = recordReports(openReportPort(runtime), (report) => {
    setText(text, formatReport(report));
    setText(copy, 'Copy');
    node.hidden = false;
  });
  return { node, stop };
}
