import { startStaggeredClocks } from './staggered-clocks.js';

function show(card, { rate, detail, marks = [] }) {
  card.querySelector('.rate').textContent = rate;
  card.querySelector('.ticks').textContent = detail;
  card.querySelector('path').setAttribute('d', marks.map((share) => `M${share} 0v1`).join(''));
}

export function offerWakeUps(panel) {
  const button = panel.querySelector('button');
  const choice = panel.querySelector('select');
  const cards = panel.querySelectorAll('[data-side]');
  let isOn = false;
  let stop;

  function report(logs, from, to) {
    const perSecond = (count) => Math.round((1000 * count) / (to - from));
    for (const card of cards) {
      const { ticks, wakeUps } = logs[card.dataset.side];
      show(card, {
        rate: perSecond(wakeUps.length),
        detail: `for ${perSecond(ticks)} ticks`,
        marks: wakeUps.map((time) => ((time - from) / (to - from)).toFixed(4)),
      });
    }
  }

  function restart() {
    stop?.();
    stop = undefined;
    button.textContent = isOn ? 'Stop the clocks' : 'Start the clocks';
    for (const card of cards) show(card, { rate: '–', detail: isOn ? 'Counting…' : 'Stopped' });
    if (!isOn || document.hidden) return;
    // Each timer gets the tolerance, because the page's own cannot be unset again.
    stop = startStaggeredClocks(choice.value ? Number(choice.value) : undefined, report);
  }

  button.addEventListener('click', () => {
    isOn = !isOn;
    restart();
  });
  choice.addEventListener('change', restart);
  // A hidden tab bunches native timers together, after which the two sets would not be the same.
  document.addEventListener('visibilitychange', restart);
}
