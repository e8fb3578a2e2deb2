import { onOurs } from '../expectations.js';
import {
  beforePaint,
  block,
  firingOrder,
  nextTask,
  now,
  quantile,
  range,
  sample,
  thrownBy,
  wait,
  withFrames,
  within,
} from '../tools.js';

const timeout = (delay) => new Promise((resolve) => setTimeout(resolve, delay));

async function lateness(delay) {
  const start = now();
  await timeout(delay);
  return now() - start - delay;
}

/** Which of `delays` fire before a timeout of 30 ms that is set just after them. */
async function firesSoon(delays) {
  const fired = delays.map(() => false);
  const handles = delays.map((delay, index) => setTimeout(() => (fired[index] = true), delay));
  await timeout(30);
  handles.forEach((handle) => clearTimeout(handle));
  return fired;
}

export default [
  {
    name: 'a timeout runs once, with the extra arguments and the window as this',
    async run() {
      const calls = [];
      function record(...args) {
        calls.push({ isWindow: this === window, args: args.map(String) });
      }
      setTimeout(record, 0);
      setTimeout(record, 0, 'a', undefined, 3);
      setTimeout(record, 10, 'b');
      await timeout(30);
      return calls;
    },
    expected: [[], ['a', 'undefined', '3'], ['b']].map((args) => ({ isWindow: true, args })),
  },
  {
    name: 'a callback is called directly, whatever its own call and apply properties are',
    run: () =>
      new Promise((resolve) => {
        const callback = (value) => resolve(value);
        callback.call = callback.apply = () => resolve('through a property');
        setTimeout(callback, 0, 'directly');
      }),
    expected: 'directly',
  },
  {
    name: 'a missing, negative or unreadable delay is zero',
    run: () => firingOrder([0, undefined, null, -100, NaN, Infinity, -Infinity, 'soon', {}, 0]),
    expected: range(10),
  },
  {
    name: 'a delay is converted to a number',
    run: () => firingOrder(['40', { valueOf: () => 30 }, [20], '0xa', false]),
    expected: [4, 3, 2, 1, 0],
  },
  {
    name: 'a delay loses its fraction',
    run: () => firingOrder([10.9, 10.5, 10]),
    expected: [0, 1, 2],
  },
  {
    name: 'a delay wraps at 2^31',
    run: () =>
      firesSoon([2 ** 31 - 1, 2 ** 31, 2 ** 32, 2 ** 32 + 5, 2 ** 32 + 1e6, 1e6 - 2 ** 32]),
    expected: [false, true, true, true, false, false],
  },
  {
    name: 'a delay is converted once, during the call',
    async run() {
      let conversions = 0;
      const fired = timeout({ valueOf: () => ++conversions });
      const duringCall = conversions;
      await fired;
      return [duringCall, conversions];
    },
    expected: [1, 1],
  },
  {
    name: 'a delay that cannot be converted throws, and sets nothing',
    async run() {
      let fired = false;
      const unreadable = { valueOf: () => new Array(-1) };
      const errors = [Symbol(), 1n, unreadable].map((delay) =>
        thrownBy(() => setTimeout(() => (fired = true), delay)),
      );
      await timeout(5);
      return { errors, fired };
    },
    expected: { errors: ['TypeError', 'TypeError', 'RangeError'], fired: false },
  },
  {
    name: 'timeouts run by deadline, then in the order in which they were set',
    run: () => firingOrder([60, 20, 0, 20, 3, 60, 0, 10]),
    expected: [2, 6, 4, 7, 1, 3, 0, 5],
  },
  {
    name: 'an overdue timeout runs before a zero-delay one that was set after its deadline',
    run: () =>
      withFrames(async () => {
        const log = [];
        setTimeout(() => log.push('overdue'), 10);
        block(15);
        setTimeout(() => log.push('zero'));
        await timeout(10);
        return log;
      }),
    expected: ['overdue', 'zero'],
    engines: ['firefox', 'webkit'],
  },
  {
    name: 'a delay counts from the call, not from the start of the task or frame',
    async run() {
      await new Promise((resolve) => requestAnimationFrame(resolve));
      block(30);
      return within(await lateness(30), -2, Infinity);
    },
    expected: true,
  },
  {
    name: 'a timeout is never early by more than the clock is rounded',
    async run() {
      const late = await Promise.all(range(70).map(lateness));
      return within(Math.min(...late), -2, Infinity);
    },
    expected: true,
  },
  {
    name: 'a timeout is at most about a frame late',
    async run() {
      const late = await Promise.all(range(20).map((index) => lateness(5 + index * 7)));
      return within(quantile(late, 0.25), -2, 25);
    },
    expected: true,
  },
  {
    name: 'a timeout does not wait for one that is due 150 ms after it',
    attributes: { tolerance: '100%' },
    async run() {
      const first = Promise.race([
        timeout(300).then(() => 'timeout'),
        wait(310).then(() => 'marker'),
      ]);
      await timeout(450);
      return first;
    },
    expected: 'timeout',
    except: [onOurs('tolerance', 'marker')],
  },
  {
    name: 'a timeout does not follow the wall clock, or a replaced performance.now',
    isolated: true,
    async run() {
      await timeout(0);
      const realNow = performance.now.bind(performance);
      const start = realNow();
      const fired = timeout(40);
      Date.now = performance.now = () => 1e13;
      await Promise.all([timeout(0), fired]);
      return within(realNow() - start, 38, Infinity);
    },
    expected: true,
  },
  {
    name: 'a short timeout set in an animation callback runs after that paint',
    run: () =>
      sample(5, async (delay) => {
        const log = [];
        await new Promise((resolve) => {
          requestAnimationFrame(() => {
            setTimeout(() => resolve(log.push('timeout')), delay);
            beforePaint(() => log.push('paint'));
            block(delay + 1);
          });
        });
        return log.join();
      }),
    expected: range(5).map(() => 'paint,timeout'),
  },
  {
    name: 'a short timeout does not wait for the next frame',
    run: () =>
      withFrames(async (frames) => {
        const sameFrame = await sample(15, async (index) => {
          await nextTask();
          const before = frames.length;
          await timeout(index % 5);
          return frames.length === before;
        });
        // A timeout that waited would see a new frame every time, or all but the first.
        return within(sameFrame.filter(Boolean).length, 4, 15);
      }),
    expected: true,
  },
];
