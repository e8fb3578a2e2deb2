// A timer keeps its own time, not the display's. Medians, because a busy machine delays some calls.
import { gaps, now, quantile, sample, ticks, wait, withFrames, within } from '../tools.js';

const timeout = (delay) => new Promise((resolve) => setTimeout(resolve, delay));
const PAGES = { 'a quiet page': (body) => body(), 'an animating page': withFrames };

/** Rounds the page's monotonic clock down, as a browser does that resists fingerprinting. */
function coarsenClock() {
  const STEP = 50 / 3;
  const precise = Performance.prototype.now;
  Performance.prototype.now = function () {
    return Math.floor(precise.call(this) / STEP) * STEP;
  };
}

export default [
  ...Object.entries(PAGES).flatMap(([page, runOn]) => [
    ...[5, 10].map((delay) => ({
      name: `an interval of ${delay} ms keeps its rate on ${page}`,
      run: () =>
        runOn(async () => {
          const typicalGap = quantile(gaps(await ticks(delay, 12)), 0.5);
          return within(typicalGap, delay - 3, delay + 4);
        }),
      expected: true,
    })),
    {
      name: `awaited sleeps of 10 ms take about that long on ${page}`,
      run: () =>
        runOn(async () => {
          const times = await sample(12, () => timeout(10).then(now));
          return within(quantile(gaps(times), 0.5), 9, 14);
        }),
      expected: true,
    },
  ]),
  {
    name: 'a timeout of 20 ms comes before a signal that times out after 25',
    async run() {
      const wins = await sample(10, async (index) => {
        // Starts at a different point of the frame each time.
        await wait(index);
        const fired = timeout(20);
        const signal = AbortSignal.timeout(25);
        await fired;
        return !signal.aborted;
      });
      return within(wins.filter(Boolean).length, 8, 10);
    },
    expected: true,
  },
  {
    name: 'a chain of zero-delay timeouts keeps its pace on a coarse clock',
    beforeInstall: coarsenClock,
    async run() {
      const times = await sample(24, () => timeout(0).then(Date.now));
      return within(quantile(gaps(times.slice(12)), 0.5), 0, 10);
    },
    expected: true,
  },
];
