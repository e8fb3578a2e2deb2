import { poll } from '../dist/poll/index.js';
import { onCancel } from './cancels.js';

const INTERVAL = 2000;
const LABEL = 'Shared poll';

/** Each run only says which tab made it, so the demo needs no server. */
export function showSharedPoll(panel) {
  const name = Math.random().toString(36).slice(2, 6).toUpperCase();
  const counts = { made: 0, received: 0 };
  const show = (part, text) => (panel.querySelector(`[data-part="${part}"]`).textContent = text);

  function onValue(runner) {
    counts.received++;
    show('runner', runner === name ? `this tab (${name})` : `tab ${runner}`);
    show('counts', `Runs made here: ${counts.made}. Values received: ${counts.received}.`);
  }
  function task() {
    counts.made++;
    return name;
  }
  const { stop } = poll(task, {
    interval: INTERVAL,
    shared: 'demo',
    user: null,
    label: LABEL,
    onValue,
  });
  onCancel(({ label }) => {
    if (label !== LABEL) return;
    stop();
    show('counts', 'You cancelled the poll in this tab.');
  });
}
