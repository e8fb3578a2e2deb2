import { onNative, onOurs } from '../expectations.js';
import {
  beforePaint,
  block,
  mostly,
  native,
  now,
  quantile,
  sample,
  thrownBy,
  wait,
  withFrames,
  within,
} from '../tools.js';

const idle = (options) => new Promise((resolve) => requestIdleCallback(resolve, options));
const timeGiven = async () => (await idle()).timeRemaining();

/** Runs `body` beside a chain of callbacks that each work for `ms`, and leave no idle time. */
async function whileBusy(set, ms, body) {
  let busy = true;
  const work = () => {
    if (!busy) return;
    set(work);
    block(ms);
  };
  set(work);
  try {
    return await body();
  } finally {
    busy = false;
  }
}

const whileTimeoutsAreBusy = (body) => whileBusy((work) => setTimeout(work), 6, body);

async function runsWithin(ms, options) {
  let ran = false;
  const handle = requestIdleCallback(() => (ran = true), options);
  // In steps, so that a stall of the whole thread does not use up the callback's chances.
  await sample(ms / 20, () => wait(20));
  cancelIdleCallback(handle);
  return ran;
}

export default [
  {
    name: 'an idle callback gets one deadline, which has not timed out, and no this',
    run: () =>
      new Promise((resolve) => {
        requestIdleCallback(function (...args) {
          resolve([typeof this, args.length, args[0].didTimeout, typeof args[0].timeRemaining()]);
        });
      }),
    expected: ['undefined', 1, false, 'number'],
  },
  {
    name: 'the deadline is an IdleDeadline',
    async run() {
      const deadline = await idle();
      return 'IdleDeadline' in window && deadline instanceof IdleDeadline;
    },
    expected: true,
    except: [onOurs('own-idle-periods', false, ['webkit'])],
  },
  {
    name: 'requestIdleCallback refuses a callback that is no function, and options that are no object',
    run: () => [
      thrownBy(() => requestIdleCallback()),
      thrownBy(() => requestIdleCallback('code')),
      thrownBy(() => requestIdleCallback(() => {}, 100)),
      thrownBy(() => cancelIdleCallback(requestIdleCallback(() => {}, null))),
    ],
    expected: ['TypeError', 'TypeError', 'TypeError', 'nothing'],
  },
  {
    name: 'the time remaining is at most 50 ms, and falls to zero and no further',
    async run() {
      const deadline = await idle();
      const first = deadline.timeRemaining();
      block(first + 3);
      return { first: within(first, 0, 50.001), last: deadline.timeRemaining() };
    },
    expected: { first: true, last: 0 },
  },
  {
    name: 'a quiet page gives idle periods longer than a frame',
    async run() {
      await wait(50);
      const longest = Math.max(...(await sample(4, timeGiven)));
      return longest >= 20 && longest <= 50.001;
    },
    expected: true,
    except: [onOurs('own-idle-periods', false, ['webkit'])],
  },
  {
    name: 'an idle callback requests no frame',
    beforeInstall() {
      const requests = [];
      window.requestAnimationFrame = (callback) => requests.push(callback);
      return requests;
    },
    run: ({ before }) => idle().then(() => before.length > 0),
    expected: false,
    except: [onOurs('own-idle-periods', true, ['webkit'])],
  },
  {
    name: 'the time remaining ends at the next frame while frames are running',
    run: () => withFrames(async () => within(quantile(await sample(7, timeGiven), 0.25), 0, 20)),
    expected: true,
  },
  {
    name: 'the time remaining ends at the next timeout',
    async run() {
      const overruns = await sample(3, async () => {
        let fired = false;
        const handle = setTimeout(() => (fired = true), 30);
        const due = now() + 30;
        const left = await timeGiven();
        clearTimeout(handle);
        return fired || left === 0 ? 0 : now() + left - due;
      });
      return within(quantile(overruns, 0.5), -Infinity, 3);
    },
    expected: true,
  },
  {
    name: 'an idle callback requested in an animation callback runs after that paint',
    run: () =>
      withFrames(async () => {
        const log = [];
        await new Promise((resolve) => requestAnimationFrame(resolve));
        beforePaint(() => log.push('paint'));
        await idle();
        return [...log, 'idle'];
      }),
    expected: ['paint', 'idle'],
  },
  {
    name: 'an idle callback waits for a timeout that is due',
    async run() {
      const log = [];
      const called = idle().then(() => log.push('idle'));
      setTimeout(() => log.push('timeout'));
      block(2);
      await called;
      return log;
    },
    expected: ['timeout', 'idle'],
  },
  {
    name: 'a chain of busy zero-delay timeouts leaves no idle time',
    run: () => whileTimeoutsAreBusy(() => runsWithin(100)),
    expected: false,
  },
  {
    name: 'a timeout forces the call on a busy page, with didTimeout and no time remaining',
    run: () =>
      whileTimeoutsAreBusy(async () => {
        const start = now();
        const deadline = await idle({ timeout: 30 });
        return [deadline.didTimeout, deadline.timeRemaining(), within(now() - start, 28, Infinity)];
      }),
    expected: [true, 0, true],
  },
  {
    name: 'a timeout of zero forces nothing',
    run: () => whileTimeoutsAreBusy(() => runsWithin(40, { timeout: 0 })),
    expected: false,
    except: [onNative('idle-timeout-zero', true, ['firefox'])],
  },
  {
    name: 'a callback with a timeout runs once, or not at all if it is cancelled',
    async run() {
      const log = [];
      requestIdleCallback(() => log.push('kept'), { timeout: 20 });
      requestIdleCallback(() => log.push('forced'), { timeout: 1 });
      cancelIdleCallback(requestIdleCallback(() => log.push('cancelled'), { timeout: 1 }));
      block(3);
      await new Promise((resolve) => setTimeout(resolve, 40));
      await idle();
      return log.sort();
    },
    expected: ['forced', 'kept'],
  },
  {
    name: 'a callback that asks again comes after those that were waiting',
    async run() {
      const log = [];
      await new Promise((resolve) => {
        requestIdleCallback(() => {
          log.push('first');
          requestIdleCallback(() => resolve(log.push('again')));
        });
        requestIdleCallback(() => log.push('second'));
      });
      return log;
    },
    expected: ['first', 'second', 'again'],
  },
  {
    name: 'a callback that asks again waits for the next frame while frames are running',
    run: () =>
      withFrames(async (frames) => {
        const frameOfCall = await sample(6, () => idle().then(() => frames.length));
        return mostly(frameOfCall.slice(1).map((frame, index) => frame > frameOfCall[index]));
      }),
    expected: true,
  },
  {
    name: 'a callback that uses up its period leaves the next one a new period',
    async run() {
      const given = await sample(3, () => {
        requestIdleCallback((deadline) => block(deadline.timeRemaining() + 1));
        return timeGiven();
      });
      return Math.max(...given) > 0;
    },
    expected: true,
  },
  {
    name: 'an idle callback waits while the page is busy with tasks that are not timers',
    async run() {
      const { port1, port2 } = new MessageChannel();
      const post = (work) => ((port1.onmessage = work), port2.postMessage(0));
      return whileBusy(post, 2, () => runsWithin(100));
    },
    expected: false,
    except: [onOurs('own-idle-periods', true, ['webkit'])],
  },
  {
    name: 'a handle from the saved native requestIdleCallback still cancels',
    async run() {
      let ran = false;
      // Where the engine has no such function there is nothing to save, and nothing must run.
      cancelIdleCallback(
        native.requestIdleCallback?.call(window, () => (ran = true), { timeout: 1 }),
      );
      await Promise.all([idle(), wait(20)]);
      return ran;
    },
    expected: false,
  },
].map((testCase) => ({ ...testCase, needs: 'requestIdleCallback' }));
