/* Runs the same small app under each card's set-up, and says what it did while the visitor was away. */
import { offerCopy } from './copy.js';
import { count, seconds } from './words.js';

/** A named poll sleeps after its second run, so a shorter trip shows little. */
const TELLING_MS = 5000;

const noDeeds = () => ({ polls: 0, saves: 0, ticks: 0 });

/** Returns a function that gives the deeds of the hidden app since it was last called. */
function startApp(card) {
  card.append(document.getElementById('cost-parts').content.cloneNode(true));
  const frame = card.querySelector('iframe');
  const total = noDeeds();
  let hidden = noDeeds();

  frame.addEventListener('deed', ({ detail: { deed, isHidden } }) => {
    total[deed]++;
    if (isHidden) return void hidden[deed]++;
    card.querySelector('.so-far').textContent =
      `In all: ${count(total.polls, 'poll')}, ${count(total.saves, 'save')}, ${count(total.ticks, 'tick')}.`;
  });
  // The frame gets the very attribute that the card shows.
  const attribute = card.querySelector('[data-attribute]')?.textContent;
  const setUp = attribute ? `<script src="dist/frame-timers.min.js" ${attribute}></script>` : '';
  frame.srcdoc = `${setUp}<script src="demo/app.js"></script>`;

  return () => {
    const deeds = hidden;
    hidden = noDeeds();
    return deeds;
  };
}

export function showCost(panel) {
  const cards = [...panel.querySelectorAll('[data-cost]')];
  const takers = cards.map(startApp);
  const json = panel.querySelector('details pre');
  offerCopy(panel.querySelector('details button'), json);

  function show(hiddenFor, deeds) {
    const figures = { hiddenFor: Math.round(hiddenFor) };
    cards.forEach((card, index) => {
      figures[card.dataset.cost] = deeds[index];
      for (const [deed, amount] of Object.entries(deeds[index]))
        card.querySelector(`[data-part="${deed}"]`).textContent = amount.toLocaleString('en');
    });
    json.textContent = JSON.stringify(figures, null, 2);
    panel.querySelector('details').hidden = false;
    panel.querySelector('[role="status"]').textContent =
      `This is what each app did in your ${seconds(hiddenFor)} away.` +
      (hiddenFor < TELLING_MS ? ' Stay away longer to see more of a difference.' : '');
  }

  let leftAt = document.hidden ? performance.now() : undefined;
  // Time in the back/forward cache counts for no timer, so there is no account to give of it.
  let isGone = false;
  addEventListener('pagehide', () => (isGone = true));
  document.addEventListener('visibilitychange', () => {
    if (document.hidden) return void (leftAt = performance.now());
    const deeds = takers.map((take) => take());
    if (leftAt !== undefined && !isGone) show(performance.now() - leftAt, deeds);
    isGone = false;
  });
}
