import { VARIES, onNative, onOurs } from '../expectations.js';
import {
  block,
  countFrameRequests,
  gaps,
  mostly,
  now,
  quantile,
  ticks,
  withFrames,
  withNativeFrames,
  within,
} from '../tools.js';

/** Gives frames the timestamps of a 60 Hz display. A headless one may differ, or drop frames. */
function showAt60Hz() {
  const request = requestAnimationFrame;
  const indexes = new Map();
  window.requestAnimationFrame = (callback) =>
    request((timestamp) => {
      if (!indexes.has(timestamp)) indexes.set(timestamp, indexes.size);
      callback((indexes.get(timestamp) * 1000) / 60);
    });
}

const requestsFramesCase = (delay) => ({
  name: `an interval of ${delay} ms requests no frame`,
  beforeInstall: countFrameRequests,
  run: ({ before }) => ticks(delay, 4).then(() => before.count > 0),
  expected: false,
});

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
    name: 'an interval that has a tolerance keeps its phase through a stall',
    attributes: { tolerance: '10%' },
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
    beforeInstall: showAt60Hz,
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
  ...[15, 18].map(requestsFramesCase),
  ...[16, 17].map((delay) => ({
    ...requestsFramesCase(delay),
    except: [onOurs('frame-intervals', true)],
  })),
  {
    name: 'an interval of 18 ms keeps its own rate while frames are running',
    beforeInstall: showAt60Hz,
    run: () =>
      withFrames(async () => {
        const start = now();
        const times = await ticks(18, 40);
        // A tick in each frame would come before its turn, and one in every second frame take 33 ms.
        const late = times.map((time, index) => time - start - 18 * (index + 1));
        return {
          earliest: within(Math.min(...late), -2, Infinity),
          gap: within(quantile(gaps(times), 0.25), 0, 25),
        };
      }),
    expected: { earliest: true, gap: true },
  },
];
