/* The same clocks on native timers and on ours. `data-dev` keeps the browser's own functions. */

const PERIOD_MS = 1000;
const CLOCKS = 100;
/** The shortest pause that a clock of whole milliseconds can tell from none. */
const MIN_SLEEP_MS = 2;

/** A browser does not report its wake-ups, so callbacks that run back to back count as one. */
function createNativeSide(log) {
  const handles = [];
  let lastTickAt = -Infinity;
  function tick() {
    const now = performance.now();
    if (now - lastTickAt >= MIN_SLEEP_MS) log.wakeUps.push(now);
    lastTickAt = now;
    log.ticks++;
  }
  return {
    addClock: () => handles.push(window.originalSetInterval(tick, PERIOD_MS)),
    stop: () => handles.forEach((handle) => window.originalClearInterval(handle)),
  };
}

/** A runtime of its own, so that the rest of the page's timers neither add wake-ups nor lend any. */
function createOurSide(log, tolerance) {
  const runtime = FrameTimers.createRuntime();
  const tracing = runtime.trace(({ type }) => {
    // A frame that carries timers wakes the page too.
    if (type === 'wake' || type === 'frame') log.wakeUps.push(performance.now());
  });
  const tick = () => log.ticks++;
  const addClock = () => runtime.schedule(tick, { delay: PERIOD_MS, repeat: true, tolerance });
  const restarts = [];
  return {
    addClock,
    /** Each clock keeps its phase: its next tick is a timeout, and a new interval starts from there. */
    setTolerance(chosen) {
      tolerance = chosen;
      for (const { handle, kind, timeLeft } of runtime.pending()) {
        if (kind !== 'interval') continue;
        const share = tolerance && Math.min((tolerance * PERIOD_MS) / timeLeft, 1);
        runtime.clearInterval(handle);
        runtime.schedule(tick, { delay: timeLeft, tolerance: share });
        restarts.push(window.originalSetTimeout(addClock, timeLeft));
      }
    },
    stop() {
      restarts.forEach((handle) => window.originalClearTimeout(handle));
      tracing.stop();
      runtime.dispose();
    },
  };
}

/**
 * Once a period, gives `report` each side's ticks and the times of its wake-ups. Returns `stop` and
 * `setTolerance`. The clocks only count: writing to the page would keep frames running.
 */
export function startStaggeredClocks(tolerance, report) {
  const logs = { native: { ticks: 0, wakeUps: [] }, ours: { ticks: 0, wakeUps: [] } };
  const ours = createOurSide(logs.ours, tolerance);
  const sides = [createNativeSide(logs.native), ours];
  const addClocks = () => sides.forEach((side) => side.addClock());
  const starters = Array.from({ length: CLOCKS }, (_, index) =>
    window.originalSetTimeout(addClocks, (index * PERIOD_MS) / CLOCKS),
  );

  // No clock ticks in the first period, so that one is not reported.
  let from;
  const reporter = window.originalSetInterval(() => {
    const to = performance.now();
    if (from) report(logs, from, to);
    for (const log of Object.values(logs)) Object.assign(log, { ticks: 0, wakeUps: [] });
    from = to;
  }, PERIOD_MS);

  function stop() {
    starters.forEach((handle) => window.originalClearTimeout(handle));
    window.originalClearInterval(reporter);
    sides.forEach((side) => side.stop());
  }
  return { stop, setTolerance: ours.setTolerance };
}
