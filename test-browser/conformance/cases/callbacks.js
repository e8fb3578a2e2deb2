// What holds for every callback, tried on each of the ways in which one can be reached.
import { CARRIED_DELAY, block, catchErrors, range, ticks, wait, withFrames } from '../tools.js';

const timeouts = (delay) => ({
  set: (callback) => setTimeout(callback, delay),
  cancel: (handle) => clearTimeout(handle),
});

const KINDS = [
  { kind: 'zero-delay timeouts', ...timeouts(0) },
  { kind: 'near timeouts on an animating page', ...timeouts(10), around: withFrames },
  { kind: 'timeouts that frames carry', ...timeouts(CARRIED_DELAY), around: withFrames },
  { kind: 'far timeouts', ...timeouts(60) },
  {
    kind: 'animation callbacks',
    set: (callback) => requestAnimationFrame(callback),
    cancel: (handle) => cancelAnimationFrame(handle),
  },
  {
    kind: 'idle callbacks',
    needs: 'requestIdleCallback',
    set: (callback) => requestIdleCallback(callback),
    cancel: (handle) => cancelIdleCallback(handle),
  },
  {
    kind: 'immediates',
    needs: 'setImmediate',
    set: (callback) => globalThis.setImmediate(callback),
    cancel: (handle) => globalThis.clearImmediate(handle),
  },
];

const casesFor = ({ kind, needs, set, cancel, around = (body) => body() }) =>
  [
    {
      name: `${kind} run in order, each after all the microtasks of the one before`,
      async run() {
        let finished = 0;
        let outOfTurn = 0;
        const callback = async (index) => {
          if (finished !== index) outOfTurn++;
          for (let depth = index < 3 ? 500 : 3; depth > 0; depth--) await null;
          finished++;
        };
        const count = needs === 'requestIdleCallback' ? 50 : 300;
        for (const index of range(count)) set(() => callback(index));
        await new Promise(set);
        return { outOfTurn, unfinished: count - finished };
      },
      expected: { outOfTurn: 0, unfinished: 0 },
    },
    {
      name: `a throw in one of several ${kind} is reported once, as itself, before the next runs`,
      throws: true,
      async run() {
        const { errors, stop } = catchErrors();
        const thrown = [new RangeError('thrown by the case'), { notAnError: true }];
        const reportedSoFar = [];
        for (const value of thrown) {
          set(() => {
            throw value;
          });
          set(() => reportedSoFar.push(errors.length));
        }
        await new Promise(set);
        await wait(5);
        stop();
        return { reportedSoFar, same: errors.map((error, index) => error === thrown[index]) };
      },
      expected: { reportedSoFar: [1, 2], same: [true, true] },
    },
    {
      name: `${kind} can be cancelled beforehand, by an earlier one, or by its microtask`,
      async run() {
        const log = [];
        const first = set(() => {
          cancel(first);
          cancel(second);
          queueMicrotask(() => cancel(third));
          log.push('first');
        });
        const second = set(() => log.push('second'));
        const third = set(() => log.push('third'));
        cancel(set(() => log.push('fourth')));
        set(() => log.push('fifth'));
        await new Promise(set);
        return log;
      },
      expected: ['first', 'fifth'],
    },
    {
      name: `${kind} wait for the running script and its microtasks`,
      async run() {
        const log = [];
        const called = new Promise((resolve) => set(() => resolve(log.push('callback'))));
        queueMicrotask(() => log.push('microtask'));
        block(2);
        log.push('script');
        await called;
        return log;
      },
      expected: ['script', 'microtask', 'callback'],
    },
  ].map((testCase) => ({ ...testCase, needs, run: () => around(testCase.run) }));

export default [
  ...KINDS.flatMap(casesFor),
  {
    name: 'an interval goes on after its callback throws',
    throws: true,
    async run() {
      const { errors, stop } = catchErrors();
      const handle = setInterval(() => {
        throw new Error('thrown by the case');
      }, 5);
      while (errors.length < 3) await wait(5);
      clearInterval(handle);
      stop();
      return errors[2].message;
    },
    expected: 'thrown by the case',
  },
  {
    name: 'an interval that clears itself ticks no more',
    async run() {
      let count = 0;
      await ticks(5, 2, () => count++);
      await new Promise((resolve) => setTimeout(resolve, 40));
      return count;
    },
    expected: 2,
  },
  {
    name: 'there is no current event inside a timeout',
    run: () => new Promise((resolve) => setTimeout(() => resolve(window.event !== undefined))),
    expected: false,
  },
  {
    name: 'there is no current event inside an animation callback',
    run: () =>
      new Promise((resolve) => requestAnimationFrame(() => resolve(window.event !== undefined))),
    expected: false,
  },
];
