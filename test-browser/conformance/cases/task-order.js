// Each timer is a task of its own, and takes its turn among the page's other tasks.
import { block, sample, wait } from '../tools.js';

const tick = () => new Promise((resolve) => setTimeout(resolve));

function postToWindow(onMessage) {
  addEventListener('message', onMessage, { once: true });
  postMessage(0, '*');
}

async function reportsRejectionWithinTwo(turn) {
  let reported = false;
  const onRejection = (event) => {
    reported = true;
    event.preventDefault();
  };
  addEventListener('unhandledrejection', onRejection, { once: true });
  await turn();
  Promise.reject(1);
  await turn();
  await turn();
  return reported;
}

export default [
  {
    name: 'a zero-delay timeout runs before a window message that is posted after it',
    run: () =>
      new Promise((resolve) => {
        let hasRun = false;
        addEventListener('message', () => resolve(hasRun), { once: true });
        setTimeout(() => (hasRun = true));
        postMessage(0, '*');
      }),
    expected: true,
    engines: ['chromium'],
  },
  {
    name: 'a rejection is reported before a timeout that its task has outlasted',
    async run() {
      const log = [];
      const onRejection = (event) => (event.preventDefault(), log.push('rejection'));
      addEventListener('unhandledrejection', onRejection, { once: true });
      postToWindow(() => {
        Promise.reject(1);
        setTimeout(() => log.push('timeout'), 6);
        block(10);
      });
      while (log.length < 2) await wait(2);
      return log;
    },
    expected: ['rejection', 'timeout'],
    engines: ['chromium'],
  },
  {
    name: 'a message comes before an immediate that is set after it, with an older one pending',
    needs: 'setImmediate',
    run() {
      let arrived = false;
      setImmediate(() => {});
      postToWindow(() => (arrived = true));
      return new Promise((resolve) => setImmediate(() => resolve(arrived)));
    },
    expected: true,
  },
  {
    name: 'each link of a chain of timeouts comes after the message of the link before',
    run: () =>
      sample(10, async () => {
        let arrived = false;
        postToWindow(() => (arrived = true));
        await tick();
        return arrived;
      }),
    expected: Array(10).fill(true),
  },
  ...[0, 10].map((delay) => ({
    name: `a message from one timeout of ${delay} ms comes after a second that is due already`,
    run: () =>
      new Promise((resolve) => {
        const log = [];
        const note = (entry) => log.push(entry) === 2 && resolve(log);
        setTimeout(() => postToWindow(() => note('message')), delay);
        setTimeout(() => note('second'), delay);
        block(delay + 3);
      }),
    expected: ['second', 'message'],
    // The others break off a run of due timers once it has taken a few ms, as it can under load.
    engines: ['chromium'],
  })),
  {
    name: 'an unhandled rejection is reported within two zero-delay timeouts',
    isolated: true,
    run: () => reportsRejectionWithinTwo(tick),
    expected: true,
  },
  {
    name: 'an unhandled rejection is reported within two immediates',
    needs: 'setImmediate',
    isolated: true,
    run: () => reportsRejectionWithinTwo(() => new Promise((resolve) => setImmediate(resolve))),
    expected: true,
  },
];
