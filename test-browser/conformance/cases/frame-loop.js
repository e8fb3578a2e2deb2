// How timers share the thread with frames. The standards leave this to the browser.
import { onOurs } from '../expectations.js';
import {
  BUNDLE,
  CARRIED_DELAY,
  beforePaint,
  block,
  countFrameRequests,
  isSorted,
  range,
  sample,
  wait,
  withFrames,
  within,
} from '../tools.js';

const timeout = (delay) => new Promise((resolve) => setTimeout(resolve, delay));

const givesWayCase = (kind, set, needs) => ({
  name: `a long batch of ${kind} lets frames through, and keeps its order`,
  needs,
  run: () =>
    withFrames(async (frames) => {
      const order = [];
      const framesSeen = new Set();
      // Chromium lets ordinary tasks keep a frame waiting for up to 100 ms.
      for (const index of range(300)) {
        set(() => {
          order.push(index);
          framesSeen.add(frames.length);
          if (framesSeen.size < 3) block(2);
        });
      }
      await new Promise(set);
      return { ran: order.length, inOrder: isSorted(order), framesCame: framesSeen.size >= 3 };
    }),
  expected: { ran: 300, inOrder: true, framesCame: true },
});

export default [
  {
    name: 'all the animation frames that a timeout requests come before the next paint',
    run: () =>
      withFrames(() =>
        sample(3, async () => {
          await timeout(10);
          let ran = 0;
          for (let count = 0; count < 1500; count++) requestAnimationFrame(() => ran++);
          return new Promise((resolve) => beforePaint(() => resolve(ran)));
        }),
      ),
    expected: [1500, 1500, 1500],
  },
  {
    name: 'a far timeout requests no frame',
    beforeInstall: countFrameRequests,
    async run({ before }) {
      await timeout(120);
      await wait(20);
      return before.count;
    },
    expected: 0,
  },
  {
    name: 'a near timeout requests no frame',
    beforeInstall: countFrameRequests,
    run: ({ before }) => timeout(40).then(() => before.count),
    expected: 0,
  },
  {
    name: 'a timeout within a numeric sleep threshold requests no frame',
    attributes: { sleepThreshold: '50' },
    beforeInstall: countFrameRequests,
    run: ({ before }) => timeout(40).then(() => before.count === 0),
    expected: true,
    except: [onOurs('numeric-threshold', false)],
  },
  {
    name: 'no timer requests a frame when the sleep threshold is 0',
    attributes: { sleepThreshold: '0' },
    beforeInstall: countFrameRequests,
    run: ({ before }) => timeout(20).then(() => before.count),
    expected: 0,
  },
  {
    name: 'no timer in a worker requests a frame',
    async run({ variant }) {
      const source = `
        let requests = 0;
        self.requestAnimationFrame = () => ++requests;
        ${variant === 'ours' ? `importScripts('${location.origin}${BUNDLE}');` : ''}
        setTimeout(() => postMessage(requests), 20);`;
      const worker = new Worker(
        URL.createObjectURL(new Blob([source], { type: 'text/javascript' })),
      );
      const { data } = await new Promise((resolve) => (worker.onmessage = resolve));
      worker.terminate();
      return data;
    },
    expected: 0,
  },
  {
    name: 'a near timeout still fires soon when no frame comes',
    attributes: { sleepThreshold: '50' },
    beforeInstall() {
      window.requestAnimationFrame = () => 1;
      frameElement.style.display = 'none';
    },
    async run() {
      await timeout(10);
      const late = await sample(5, async () => {
        const start = performance.now();
        await timeout(10);
        return performance.now() - start - 10;
      });
      return within(Math.min(...late), -2, 25);
    },
    expected: true,
  },
  {
    name: 'the timers of a frame that is removed never fire',
    async run({ variant }) {
      const log = [];
      const srcdoc = variant === 'ours' ? `<script src="${BUNDLE}"></script>` : '';
      const child = Object.assign(document.createElement('iframe'), { srcdoc });
      await new Promise((resolve) => (document.body.appendChild(child).onload = resolve));
      for (const delay of [0, 10]) child.contentWindow.setTimeout(() => log.push(delay), delay);
      child.contentWindow.requestAnimationFrame(() => log.push('frame'));
      child.remove();
      await wait(40);
      return log;
    },
    expected: [],
  },
  givesWayCase('zero-delay timeouts', (callback) => setTimeout(callback)),
  givesWayCase('timeouts that fall due in one frame', (callback) => setTimeout(callback, 10)),
  givesWayCase('timeouts that frames carry', (callback) => setTimeout(callback, CARRIED_DELAY)),
  givesWayCase('immediates', (callback) => globalThis.setImmediate(callback), 'setImmediate'),
];
