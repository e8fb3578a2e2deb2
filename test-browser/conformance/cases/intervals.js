import { VARIES, onNative } from '../expectations.js';
import {
  block,
  gaps,
  mostly,
  now,
  quantile,
  ticks,
  withFrames,
  withNativeFrames,
  within,
} from '../tools.js';

export default [
  {
    name: 'each tick gets the extra arguments and the window as this',
    run: () =>
      new Promise((resolve) => {
        const calls = [];
        function record(...args) {
          if (calls.push([this === window, ...args]) < 2) return;
          clearInterval(handle);
          resolve(calls);
        }
        const handle = setInterval(record, 5, 'a', 2);
      }),
    expected: [
      [true, 'a', 2],
      [true, 'a', 2],
    ],
  },
  {
    name: 'no tick of an interval comes before its turn',
    async run() {
      const start = now();
      const times = await ticks(25, 6);
      const late = times.map((time, index) => time - start - 25 * (index + 1));
      return within(Math.min(...late), -2, Infinity);
    },
    expected: true,
  },
  {
    name: 'a stall is followed by one tick, not a burst',
    async run() {
      const times = await ticks(30, 5, (index) => (block(index === 0 ? 160 : 0), now()));
      // The catch-up tick may fall just before a regular one; the two after that take a period.
      return within(times[4] - times[1], 40, Infinity);
    },
    expected: true,
  },
  {
    name: 'an interval keeps its phase through a stall',
    async run() {
      const period = 80;
      const start = now();
      const times = await ticks(period, 6, (index) => (block(index === 0 ? 120 : 0), now()));
      // An interval that counted from the late tick would be half a period out from then on.
      const offsets = times.slice(2).map((time) => (time - start + 2) % period);
      return within(Math.min(...offsets), 0, 30);
    },
    expected: true,
    except: [onNative('interval-phase', VARIES)],
  },
  {
    name: 'an interval that frames do not divide keeps its average rate',
    run: () =>
      withFrames(async () => {
        // Rounding 25 ms up to whole frames would make every pair of ticks take 67 ms.
        const times = await ticks(25, 14);
        const pairs = times.slice(2).map((time, index) => time - times[index]);
        return within(quantile(pairs, 0.25), 30, 60);
      }),
    expected: true,
  },
  {
    name: 'an interval shorter than a frame ticks at most once a frame under a numeric sleep threshold',
    attributes: { sleepThreshold: '50' },
    run: () =>
      withNativeFrames(async (frames) => {
        const frameOfTick = await ticks(1, 12, () => frames.length);
        return mostly(gaps(frameOfTick).map((gap) => gap > 0)) === true;
      }),
    expected: true,
    except: [onNative('numeric-threshold', false)],
  },
  {
    name: 'a zero interval ticks every 4 ms when the sleep threshold is 0',
    attributes: { sleepThreshold: '0' },
    run: async () => within(quantile(gaps((await ticks(0, 40)).slice(12)), 0.5), 3, 10),
    expected: true,
  },
  {
    name: 'an interval of 17 ms locks to every frame',
    run: () =>
      withNativeFrames(async (frames) => {
        // Left to its own period, it would skip one frame in fifty at 60 Hz.
        const seen = (await ticks(17, 60, () => ({ frame: frames.length, at: now() }))).slice(4);
        const pauses = gaps(seen.map(({ at }) => at));
        // After a stall two frames may come in a rush, so only a skip among steady ticks counts.
        const isUsual = (pause) => Math.abs(pause - 17) < 3;
        const isSteady = (index) =>
          [index - 1, index, index + 1].every((at) => isUsual(pauses[at]));
        const advances = gaps(seen.map(({ frame }) => frame));
        return advances.filter((advance, index) => advance > 1 && isSteady(index)).length;
      }),
    expected: 0,
    except: [onNative('frame-intervals', VARIES)],
  },
];
