// How long idle periods are, and how many, beside the page's other work.
import { block, gaps, native, now, quantile, sample, wait, withFrames, within } from '../tools.js';

const idle = (options) => new Promise((resolve) => requestIdleCallback(resolve, options));

/** Calls `onIdle` from a callback that has asked again, until `body` ends. */
async function withIdleLoop(onIdle, body) {
  let handle = requestIdleCallback(function loop(deadline) {
    handle = requestIdleCallback(loop);
    onIdle(deadline);
  });
  try {
    return await body();
  } finally {
    cancelIdleCallback(handle);
  }
}

/** Each changes the width of a box in every frame, with no call to the functions under test. */
const ANIMATIONS = {
  'element.animate()': (box) => box.animate({ width: ['0', '2000px'] }, 10_000),
  'a CSS animation'(box) {
    box.innerHTML = '<style>@keyframes grow { from { width: 0 } to { width: 2000px } }</style>';
    box.style.animation = 'grow 10s linear';
  },
  'a native frame loop'(box) {
    let width = 0;
    native.requestAnimationFrame.call(window, function grow() {
      box.style.width = `${++width}px`;
      native.requestAnimationFrame.call(window, grow);
    });
  },
};

/** Uses up each idle period while a box grows. Frames are seen by an observer, which causes none. */
async function workBeside(animate) {
  const box = document.body.appendChild(document.createElement('div'));
  box.style.cssText = 'height: 10px; background: black';
  const frames = [];
  const periods = [];
  let onFrame;
  new ResizeObserver(() => onFrame(frames.push(now()))).observe(box);
  const untilFrame = (last) =>
    new Promise((resolve) => (onFrame = (count) => count >= last && resolve()));

  animate(box);
  await untilFrame(8);
  // With no GPU, a frame can take longer than the display's even with nothing beside it.
  const usualGap = quantile(gaps(frames.slice(2)), 0.75);
  const work = (deadline) => {
    periods.push(deadline.timeRemaining());
    while (deadline.timeRemaining() > 0);
  };
  await withIdleLoop(work, () => Promise.all([untilFrame(16), sample(4, () => idle())]));
  return {
    period: within(quantile(periods, 0.5), 0, 20),
    frameGap: within(quantile(gaps(frames.slice(8)), 0.5), 0, usualGap + 25),
  };
}

const besideCase = (animation) => ({
  name: `idle work leaves ${animation} its frames`,
  isolated: true,
  run: () => workBeside(ANIMATIONS[animation]),
  expected: { period: true, frameGap: true },
});

const askAgainCase = (timer, set) => ({
  name: `an idle callback that asks again and sets ${timer} does not spin`,
  async run() {
    let calls = 0;
    const onIdle = (deadline) => {
      calls++;
      set();
      deadline.timeRemaining();
    };
    await withIdleLoop(onIdle, () => idle().then(() => wait(100)));
    return within(calls, 1, 60);
  },
  expected: true,
});

export default [
  ...Object.keys(ANIMATIONS).map(besideCase),
  {
    ...besideCase('a native frame loop'),
    name: 'idle work leaves a frame loop its frames when only missing globals are installed',
    attributes: { globals: 'missing' },
    // The realm takes an unchanged `setTimeout` for a failed install.
    beforeInstall: () => void (window.setTimeout = setTimeout.bind(window)),
  },
  askAgainCase('no timer', () => {}),
  askAgainCase('a zero-delay timeout', () => setTimeout(() => {})),
  {
    name: 'an idle loop is called in many frames beside a 5 ms poll and 6 ms of animation',
    async run() {
      let poll = setTimeout(function again() {
        poll = setTimeout(again, 5);
      }, 5);
      let calls = 0;
      const animate = () => new Promise((resolve) => requestAnimationFrame(resolve));
      await withFrames(() =>
        withIdleLoop(
          () => calls++,
          () => sample(24, () => animate().then(() => block(6))),
        ),
      );
      clearTimeout(poll);
      return within(calls, 9, 150);
    },
    expected: true,
  },
  {
    name: 'the class string of a deadline is IdleDeadline, whether or not it has timed out',
    async run() {
      const forced = idle({ timeout: 1 });
      block(3);
      const deadlines = [await forced, await idle()];
      return deadlines.map((deadline) => Object.prototype.toString.call(deadline));
    },
    expected: ['[object IdleDeadline]', '[object IdleDeadline]'],
  },
].map((testCase) => ({ ...testCase, needs: 'requestIdleCallback' }));
