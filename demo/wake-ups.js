import { startStaggeredClocks } from './staggered-clocks.js';
import { count } from './words.js';

function show(card, { rate, detail, marks = [] }) {
  card.querySelector('.rate').textContent = rate;
  card.querySelector('.unit').textContent = rate === 1 ? 'wake-up' : 'wake-ups';
  card.querySelector('.ticks').textContent = detail;
  card.querySelector('path').setAttribute('d', marks.map((share) => `M${share} 0v1`).join(''));
}

export function offerWakeUps(panel) {
  const button = panel.querySelector('button');
  const choice = panel.querySelector('select');
  const cards = panel.querySelectorAll('[data-side]');
  let isOn = false;
  let clocks;
  // Each timer gets the tolerance, because the page's own cannot be unset again.
  const readTolerance = () => (choice.value ? Number(choice.value) : undefined);

  function report(logs, from, to) {
    const perSecond = (amount) => Math.round((1000 * amount) / (to - from));
    for (const card of cards) {
      const { ticks, wakeUps } = logs[card.dataset.side];
      show(card, {
        rate: perSecond(wakeUps.length),
        detail: `for ${count(perSecond(ticks), 'tick')}`,
        marks: wakeUps.map((time) => ((time - from) / (to - from)).toFixed(4)),
      });
    }
  }

  function restart() {
    clocks?.stop();
    clocks = undefined;
    button.textContent = isOn ? 'Stop the clocks' : 'Start the clocks';
    for (const card of cards) show(card, { rate: '–', detail: isOn ? 'Counting…' : 'Stopped' });
    if (!isOn || document.hidden) return;
    clocks = startStaggeredClocks(readTolerance(), report);
  }

  button.addEventListener('click', () => {
    isOn = !isOn;
    restart();
  });
  choice.addEventListener('change', () => clocks?.setTolerance(readTolerance()));
  // A hidden tab bunches native timers together, after which the two sets would not be the same.
  document.addEventListener('visibilitychange', restart);
}
