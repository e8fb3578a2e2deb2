// Of two timeouts, the one that was set first with no longer a delay fires first, although one may
// wait in our queue and the other on a native timer.
// https://html.spec.whatwg.org/multipage/timers-and-user-prompts.html#run-steps-after-a-timeout
import { CARRIED_DELAY, block, range, sample, withFrames } from '../tools.js';

const DELAY = 30;

const plain = (delay) => (callback) => setTimeout(callback, delay);
/** A tolerance is a reason to be in the queue. The native run has only plain timeouts. */
const queued = (delay) => (callback) =>
  window.FrameTimers
    ? window.FrameTimers.getRuntime().schedule(callback, { delay, tolerance: 1 })
    : setTimeout(callback, delay);
const thenWork = (set, ms) => (callback) => (set(callback), block(ms));

/** The indexes of `setters`, in the order in which their timeouts fire. */
function orderOf(setters) {
  return new Promise((resolve) => {
    const order = [];
    setters.forEach((set, index) =>
      set(() => order.push(index) === setters.length && resolve(order)),
    );
  });
}

const SEQUENCES = {
  // The third has the first wait to share its wake-up, past the deadline of the second.
  'a timeout in the queue fires before a native one that is set after it': [
    queued(DELAY),
    plain(DELAY),
    queued(DELAY * 1.5),
  ],
  'a native timeout fires before one in the queue that is set after it': [
    plain(DELAY),
    queued(DELAY),
  ],
  'timeouts of one delay that alternate between the queue and native timers keep their order':
    range(20).flatMap(() => [queued(DELAY), plain(DELAY)]),
};

const PAGES = {
  'a quiet page': (setters) => orderOf(setters),
  'an animating page': (setters) => withFrames(() => orderOf(setters)),
  'a page that is busy past their deadlines': (setters) =>
    orderOf([...setters.slice(0, -1), thenWork(setters.at(-1), DELAY * 2)]),
};

const inFrame = (body) => new Promise((resolve) => requestAnimationFrame(() => resolve(body())));

export default [
  ...Object.entries(SEQUENCES).flatMap(([rule, setters]) =>
    Object.entries(PAGES).map(([page, runOn]) => ({
      name: `${rule}, on ${page}`,
      run: () => sample(5, async () => (await runOn(setters)).join()),
      expected: Array(5).fill(range(setters.length).join()),
    })),
  ),
  {
    name: 'a timeout that frames were to carry fires before one that is set once they have stopped',
    run: () =>
      inFrame(() =>
        orderOf([
          thenWork(plain(CARRIED_DELAY), 40),
          thenWork(plain(CARRIED_DELAY), CARRIED_DELAY),
        ]),
      ),
    expected: [0, 1],
  },
  {
    name: 'a timeout that is too short for frames to carry fires before a longer one that they do',
    run: () => withFrames(() => orderOf(range(8).map((index) => plain(CARRIED_DELAY - 7 + index)))),
    expected: range(8),
  },
];
