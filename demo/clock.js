export const TICK_MS = 100;
const ALARM_MS = 3000;

export const seconds = (ms) => `${(ms / 1000).toFixed(1)} s`;

function runtimeFor(background) {
  // Short enough to show in a brief trip.
  if (background === 'doze') return FrameTimers.createRuntime({ grace: 0, wakeEvery: 5000 });
  // Beside a `run` timer, a throttled one fires on the worker's wake-ups too. This one is kept apart.
  return background === 'throttle' ? FrameTimers.createRuntime() : FrameTimers.getRuntime();
}

/** Returns a function that gives the alarm's time left, or `undefined` once it is cancelled. */
function startTimers(background, tick, alarm) {
  const runtime = runtimeFor(background);
  // The paused clock follows the page, so that what keeps the page awake reaches it.
  const options = { repeat: true, background: background === 'pause' ? undefined : background };
  runtime.schedule(tick, { ...options, delay: TICK_MS, label: 'Clock tick' });
  const handle = runtime.schedule(alarm, { ...options, delay: ALARM_MS, label: 'Clock alarm' });
  return () => runtime.pending().find((timer) => timer.handle === handle)?.timeLeft;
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

  return {
    name,
    away,
    alarmTimeLeft:
      name === 'native' ? startNativeTimers(tick, alarm) : startTimers(name, tick, alarm),
    tell(headline, detail) {
      part('.account strong').textContent = headline;
      part('.account span').textContent = detail;
      part('.account').hidden = false;
    },
  };
}
