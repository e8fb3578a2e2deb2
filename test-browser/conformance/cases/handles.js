import { onOurs } from '../expectations.js';
import { native, nextFrame, now, range, thrownBy, wait, within } from '../tools.js';

const noop = () => {};
const timeout = (delay) => new Promise((resolve) => setTimeout(resolve, delay));
const frame = () => new Promise((resolve) => requestAnimationFrame(resolve));
const saved = (name, ...args) => native[name].apply(window, args);

const countDownCase = (source, handler) => ({
  name: `counting down from the handle of a ${source} timeout clears every timer within a second`,
  isolated: true,
  async run() {
    const log = [];
    setTimeout(() => log.push('short'));
    setTimeout(() => log.push('long'), 20);
    setInterval(() => log.push('interval'), 10);
    setTimeout('window.stringRan = true', 10);
    saved('setTimeout', () => log.push('native'), 10);
    const start = now();
    for (let handle = setTimeout(handler); handle > 0; handle--) clearTimeout(handle);
    const quick = within(now() - start, 0, 1000);
    await timeout(30);
    await timeout(0);
    await frame();
    return { log, stringRan: 'stringRan' in window, quick };
  },
  expected: { log: [], stringRan: false, quick: true },
});

const savedCancelCase = (timer) => ({
  name: `a saved native function cancels ${timer}, set through the global`,
  async run() {
    let fired = false;
    const handle = setTimeout(() => (fired = true), 20);
    saved('clearTimeout', handle);
    await timeout(20);
    return { fired };
  },
  expected: { fired: false },
});

export default [
  {
    name: 'handles are distinct positive 32-bit integers',
    run() {
      const timers = range(100).flatMap(() => [setTimeout(noop), setInterval(noop)]);
      const frames = range(100).map(() => requestAnimationFrame(noop));
      timers.forEach((handle) => clearTimeout(handle));
      frames.forEach((handle) => cancelAnimationFrame(handle));
      return {
        distinct: [new Set(timers).size, new Set(frames).size],
        invalid: [...timers, ...frames].filter((handle) => handle !== (handle | 0) || handle < 1),
      };
    },
    expected: { distinct: [200, 100], invalid: [] },
  },
  {
    name: 'the first handles of a page are small, and each kind counts by itself',
    isolated: true,
    run() {
      const first = requestAnimationFrame(noop);
      const timer = setTimeout(noop);
      return { small: timer < 1000, ownCounter: requestAnimationFrame(noop) === first + 1 };
    },
    expected: { small: true, ownCounter: true },
  },
  {
    name: "clearTimeout and clearInterval cancel each other's timers",
    async run() {
      const log = [];
      clearInterval(setTimeout(() => log.push('timeout')));
      clearTimeout(setInterval(() => log.push('interval')));
      await timeout(25);
      return log;
    },
    expected: [],
  },
  {
    name: 'timeouts and animation frames cannot cancel each other',
    isolated: true,
    async run() {
      const log = [];
      cancelAnimationFrame(setTimeout(() => log.push('timeout')));
      await timeout(0);
      const handle = requestAnimationFrame(() => log.push('frame'));
      clearTimeout(handle);
      clearInterval(handle);
      await frame();
      return log;
    },
    expected: ['timeout', 'frame'],
  },
  {
    name: 'idle callbacks and the other kinds cannot cancel each other',
    needs: 'requestIdleCallback',
    isolated: true,
    async run() {
      const log = [];
      cancelIdleCallback(setTimeout(() => log.push('timeout')));
      cancelIdleCallback(requestAnimationFrame(() => log.push('frame')));
      await Promise.all([timeout(0), frame()]);
      const handle = requestIdleCallback(() => log.push('idle'));
      clearTimeout(handle);
      cancelAnimationFrame(handle);
      await new Promise((resolve) => requestIdleCallback(resolve));
      return log.sort();
    },
    expected: ['frame', 'idle', 'timeout'],
  },
  {
    name: 'a value that is no handle is ignored',
    async run() {
      const pending = Promise.all([timeout(0), frame()]);
      for (const value of [
        null,
        undefined,
        0,
        -1,
        NaN,
        Infinity,
        {},
        [],
        '',
        'text',
        2 ** 31 - 1,
      ]) {
        clearTimeout(value);
        clearInterval(value);
        cancelAnimationFrame(value);
      }
      return (await pending).length;
    },
    expected: 2,
  },
  {
    name: 'a handle is converted to a 32-bit integer, so a numeric string cancels',
    async run() {
      const log = [];
      const disguises = [String, (h) => h + 0.5, (h) => h + 2 ** 32, (h) => ({ valueOf: () => h })];
      disguises.forEach((disguise, index) => {
        clearTimeout(disguise(setTimeout(() => log.push(`timeout ${index}`))));
      });
      cancelAnimationFrame(String(requestAnimationFrame(() => log.push('frame'))));
      await Promise.all([timeout(0), frame()]);
      return log;
    },
    expected: [],
  },
  {
    name: 'a symbol or a big integer for a handle throws',
    run: () => [Symbol(), 1n].map((value) => thrownBy(() => clearTimeout(value))),
    expected: ['TypeError', 'TypeError'],
  },
  {
    name: 'an interval set before install can be cleared after it',
    beforeInstall() {
      const early = { ticks: 0, handle: setInterval(() => early.ticks++, 5) };
      return early;
    },
    async run({ before }) {
      const bystander = timeout(25);
      clearInterval(before.handle);
      before.ticks = 0;
      await bystander;
      return before.ticks;
    },
    expected: 0,
  },
  {
    name: 'a handle from a saved native function cancels that timer and no other',
    async run() {
      const log = [];
      let bystanders = 0;
      for (let count = 0; count < 200; count++) {
        setTimeout(() => bystanders++);
        requestAnimationFrame(() => bystanders++);
        clearTimeout(saved('setTimeout', () => log.push('timeout')));
        cancelAnimationFrame(saved('requestAnimationFrame', () => log.push('frame')));
      }
      await Promise.all([timeout(0), frame(), wait(5), nextFrame()]);
      return { log, bystanders };
    },
    expected: { log: [], bystanders: 400 },
  },
  savedCancelCase('a timeout'),
  {
    ...savedCancelCase('a timeout that has a tolerance'),
    attributes: { tolerance: '10%' },
    except: [onOurs('saved-native-cancel', { fired: true })],
  },
  countDownCase('function', noop),
  countDownCase('string', ';'),
  { ...countDownCase('tolerant', noop), attributes: { tolerance: '10%' } },
];
