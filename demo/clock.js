import { onCancel } from './cancels.js';
import { seconds } from './words.js';

export const TICK_MS = 100;
const ALARM_MS = 3000;

function runtimeFor(background) {
  // Short enough to show in a brief trip.
  if (background === 'doze') return FrameTimers.createRuntime({ grace: 0, wakeEvery: 5000 });
  // Beside a `run` timer, a throttled one fires on the worker's wake-ups too. This one is kept apart.
  return background === 'throttle' ? FrameTimers.createRuntime() : FrameTimers.getRuntime();
}

/** Returns a function that gives the alarm's time left, or `undefined` once it is cancelled. */
function startTimers(background, tick, alarm, onStop) {
  const runtime = runtimeFor(background);
  // The paused clock follows the page, so that what keeps the page awake reaches it.
  const options = { repeat: true, background: background === 'pause' ? undefined : background };
  const ticks = runtime.schedule(tick, { ...options, delay: TICK_MS, label: 'Clock tick' });
  onCancel(({ handle }) => handle === ticks && onStop());
  const handle = runtime.schedule(alarm, { ...options, delay: ALARM_MS, label: 'Clock alarm' });
  const isAlarm = (timer) => timer.kind === 'interval' && timer.handle === handle;
  return () => runtime.pending().find(isAlarm)?.timeLeft;
}

/** `data-dev` keeps the browser's own function under this name. */
function startNativeTimers(tick, alarm) {
  window.originalSetInterval(tick, TICK_MS);
  window.originalSetInterval(alarm, ALARM_MS);
}

/** Runs the clock of one card. `away` counts its callbacks while the page is hidden. */
export function startClock(card) {
  card.append(document.getElementById('clock-parts').content.cloneNode(true));
  const name = card.dataset.clock;
  const part = (selector) => card.querySelector(selector);
  const startedAt = performance.now();
  const away = { ticks: 0, alarms: 0 };
  let counted = 0;

  function tick() {
    counted += TICK_MS;
    if (document.hidden) return void away.ticks++;
    const elapsed = performance.now() - startedAt;
    part('.reading').textContent = seconds(counted);
    // The ring is the share of real time that was counted. One late tick leaves no gap in it.
    part('.dial').style.setProperty('--share', Math.min((counted + TICK_MS) / elapsed, 1));
  }

  function alarm() {
    if (document.hidden) away.alarms++;
  }

  function tell(headline, detail) {
    part('.account strong').textContent = clock.isStopped ? 'You cancelled this clock.' : headline;
    part('.account span').textContent = detail;
    part('.account').hidden = false;
  }

  function stop() {
    clock.isStopped = true;
    tell('', '');
  }

  const alarmTimeLeft =
    name === 'native' ? startNativeTimers(tick, alarm) : startTimers(name, tick, alarm, stop);
  const clock = { name, away, alarmTimeLeft, tell, isStopped: false };
  return clock;
}
