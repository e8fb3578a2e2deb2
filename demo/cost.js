/* The same small app on native timers and under `doze`, for as long as the visitor is away. */
import { onReport } from '../dist/report/index.js';
import { seconds } from './words.js';

/** Far shorter than the defaults of a minute each, so that half a minute shows the difference. */
const QUICK = { grace: 5000, wakeEvery: 10_000 };
const SIGN_OUT_MS = 20_000;
/** Leaving by a link hides the page for a moment, which is no time away. */
const MOMENT_MS = 300;

function startApp(scope, onSignOut) {
  async function poll() {
    await fetch('data:,');
    scope.setTimeout(poll, 1000);
  }
  scope.setInterval(function clock() {}, 1000);
  scope.setTimeout(poll, 1000);
  scope.setTimeout(onSignOut, SIGN_OUT_MS);
}

function runSide(card, onResult) {
  const runtime = FrameTimers.createRuntime(QUICK);
  const show = (part, text) => (card.querySelector(`[data-part="${part}"]`).textContent = text);
  let scope;
  let signOut;

  function followPage() {
    scope?.dispose();
    if (!document.hidden) return;
    const leftAt = performance.now();
    signOut = 'not yet due';
    // By name, because only the page's own runtime finds routine timers by itself.
    scope = FrameTimers.createScope({ runtime, background: card.dataset.cost });
    startApp(scope, () => (signOut = `after ${seconds(performance.now() - leftAt)}`));
  }

  onReport(
    ({ hiddenFor, wakeUps, sources }) => {
      if (hiddenFor < MOMENT_MS) return;
      const requests = sources.reduce((sum, source) => sum + source.requests, 0);
      show('wake-ups', wakeUps);
      show('requests', requests);
      show('sign-out', signOut ?? 'not yet due');
      onResult(hiddenFor);
    },
    { runtime },
  );
  document.addEventListener('visibilitychange', followPage);
  followPage();
}

export function showCost(panel) {
  function onResult(hiddenFor) {
    const isShort = hiddenFor < QUICK.grace + QUICK.wakeEvery;
    panel.querySelector('[role="status"]').textContent =
      `This is what ${seconds(hiddenFor)} away cost.` +
      (isShort ? ' Stay away for half a minute to see more of a difference.' : '');
  }
  for (const card of panel.querySelectorAll('[data-cost]')) runSide(card, onResult);
}
