import { firingOrder, gaps, nextTask, now, quantile, sample, within } from '../tools.js';

const timeout = () => new Promise((resolve) => setTimeout(resolve));

/** Calls `innermost` from a timeout that is nested `depth` deep, and gives its result. */
function nested(depth, innermost) {
  return new Promise((resolve) => {
    const descend = (level) =>
      level === depth ? resolve(innermost()) : setTimeout(descend, 0, level + 1);
    descend(0);
  });
}

/** Shows the clamp by order, not time: it turns both 3 and 0 into 4, so the first set runs first. */
const isClamped = async () => (await firingOrder([3, 0]))[0] === 0;

async function isClampedAt(depth) {
  await nextTask();
  return nested(depth, isClamped);
}

function chainTimes(length) {
  return new Promise((resolve) => {
    const times = [];
    const link = () => (times.push(now()) < length ? setTimeout(link) : resolve(times));
    link();
  });
}

// Load only lengthens a gap, so the lower quartile shows the pace on a busy machine too. A chain
// that waited for frames would take 16 ms a link, and one that was not clamped under 1 ms.
const hasClampedPace = (times) => within(quantile(gaps(times.slice(12)), 0.25), 3, 8);

export default [
  {
    name: "a timeout is clamped to 4 ms from the engine's own depth of nesting",
    async run() {
      const clamped = await sample(13, isClampedAt);
      return { from: clamped.indexOf(true), lastFree: clamped.lastIndexOf(false) };
    },
    expected: { from: 6, lastFree: 5 },
    expectedIn: { firefox: { from: 4, lastFree: 3 }, webkit: { from: 10, lastFree: 9 } },
  },
  {
    name: 'a long chain of zero-delay timeouts takes about 4 ms a link',
    run: async () => hasClampedPace(await chainTimes(40)),
    expected: true,
  },
  // HTML gives a level to the timer's own task only. Every engine extends it to the microtasks that
  // follow, and pages that poll in an `await` loop would spin without that.
  {
    name: "a callback's microtasks inherit its nesting level",
    run: () => nested(12, () => Promise.resolve().then(isClamped)),
    expected: true,
  },
  {
    name: 'a chain that awaits each zero-delay timeout takes about 4 ms a link too',
    run: async () => hasClampedPace(await sample(40, () => timeout().then(now))),
    expected: true,
  },
  {
    name: 'the nesting level ends with the task',
    run: () => nested(12, () => nextTask().then(isClamped)),
    expected: false,
  },
  {
    name: 'an animation callback has no nesting level',
    run: () =>
      nested(12, () => new Promise((resolve) => requestAnimationFrame(() => resolve(isClamped())))),
    expected: false,
  },
  {
    name: 'an immediate has no nesting level',
    needs: 'setImmediate',
    run: () =>
      nested(12, () => {
        return new Promise((resolve) => globalThis.setImmediate(() => resolve(isClamped())));
      }),
    expected: false,
  },
  {
    name: 'each tick of an interval is one level deeper',
    run: () =>
      new Promise((resolve) => {
        let count = 0;
        const handle = setInterval(() => {
          if (++count < 12) return;
          resolve(isClamped());
          clearInterval(handle);
        }, 5);
      }),
    expected: true,
  },
];
