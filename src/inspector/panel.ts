import type { Runtime } from '../runtime.js';
import { button, element, setText } from './dom.js';
import { describeTrip, formatCount, formatDuration } from './format.js';
import type { History } from './history.js';
import { createLastReport } from './last-report.js';
import { recentRates } from './rates.js';
import type { Rates } from './rates.js';
import { STYLES } from './styles.js';
import { createTimeline } from './timeline.js';
import { createTimerTable } from './pending-table.js';

export interface Panel {
  mount(parent: Element | ShadowRoot): void;
  refresh(): void;
  remove(): void;
}

const FIGURES: Record<string, (rates: Rates) => string> = {
  'Frames/s': ({ framesPerSecond }) => formatCount(Math.round(framesPerSecond)),
  'Wake-ups/s': ({ wakeUpsPerSecond }) => formatCount(wakeUpsPerSecond),
  'Mean late': ({ lateMs }) => (lateMs ? formatDuration(lateMs.mean) : '–'),
  'Worst late': ({ lateMs }) => (lateMs ? formatDuration(lateMs.worst) : '–'),
};

/** With `onClose`, the panel floats over the page, and the user can dismiss it. */
export function createPanel(runtime: Runtime, history: History, onClose?: () => void): Panel {
  const timeline = createTimeline();
  const table = createTimerTable(runtime);
  const lastReport = createLastReport(runtime);
  const figures = Object.entries(FIGURES).map(([name, read]) => {
    const value = element('dd');
    return { read, value, node: element('div', {}, element('dt', {}, name), value) };
  });
  const bar = element(
    'div',
    { class: 'bar' },
    element('dl', {}, ...figures.map(({ node }) => node)),
  );
  const trip = element('p', { class: 'trip' });
  const section = element(
    'section',
    { 'aria-label': 'Timer inspector' },
    bar,
    timeline.node,
    trip,
    lastReport.node,
    table.node,
  );
  const host = document.createElement('frame-timers-inspector');
  const root = host.attachShadow({ mode: 'open' });
  root.append(section);

  let cameFrom: HTMLElement | null = null;
  if (onClose) {
    section.classList.add('floating');
    bar.append(button('Close', onClose));
    host.addEventListener('focusin', ({ relatedTarget }) => {
      // Focus comes from nowhere when the row that had it is removed.
      cameFrom = (relatedTarget as HTMLElement | null) ?? cameFrom;
    });
    section.addEventListener('keydown', (event) => {
      // In a filter that has text, Escape clears the text.
      const { type, value } = event.target as HTMLInputElement;
      if (event.key === 'Escape' && !(type === 'search' && value)) onClose();
    });
  }

  return {
    mount(parent) {
      parent.append(host);
      // A content security policy allows a constructed sheet, which only its own document may adopt.
      const sheet = new parent.ownerDocument.defaultView!.CSSStyleSheet();
      sheet.replaceSync(STYLES);
      root.adoptedStyleSheets = [sheet];
    },
    refresh() {
      const slices = history.read();
      timeline.draw(slices);
      const rates = recentRates(slices);
      for (const { read, value } of figures) setText(value, read(rates));
      setText(trip, describeTrip(history.lastTrip()));
      table.refresh();
    },
    remove() {
      if (root.activeElement) cameFrom?.focus();
      lastReport.stop();
      table.stop();
      host.remove();
    },
  };
}
