/* These run in the page: an animation, beside idle work for as long as it is allowed. */

const FRAME_MS = 1000 / 60;
const RUN_IN_FRAMES = 20;
const FRAMES = 300;

function spin(ms) {
  const until = performance.now() + ms;
  while (performance.now() < until);
}

/** Each starts an animation, and returns a function that waits for the next frame's time. */
const animations = {
  scripted: () => () => {
    document.body.textContent = performance.now();
    spin(4);
    return new Promise((resolve) => requestAnimationFrame(resolve));
  },
  declared() {
    const bar = document.body.appendChild(document.createElement('div'));
    bar.style.cssText = 'height: 2em; background: teal';
    bar.animate({ width: ['0', '1000px'] }, { duration: 3000, iterations: Infinity });
    // Requesting frames would tell the timer functions of them. An observer only watches.
    let onFrame;
    new ResizeObserver(() => onFrame(document.timeline.currentTime)).observe(bar);
    return () => new Promise((resolve) => (onFrame = resolve));
  },
};

export async function measure(name) {
  if (!self.requestIdleCallback) return 'none';
  let idleTime = 0;
  requestIdleCallback(function work(deadline) {
    const start = performance.now();
    while (deadline.timeRemaining() > 1) spin(0.1);
    idleTime += performance.now() - start;
    requestIdleCallback(work);
  });
  const nextFrame = animations[name]();
  for (let frame = 0; frame < RUN_IN_FRAMES; frame++) await nextFrame();

  const start = await nextFrame();
  idleTime = 0;
  let [last, missed] = [start, 0];
  for (let frame = 0; frame < FRAMES; frame++) {
    const timestamp = await nextFrame();
    missed += Math.max(Math.round((timestamp - last) / FRAME_MS) - 1, 0);
    last = timestamp;
  }
  return `${missed} (${Math.round((100 * idleTime) / (last - start))}%)`;
}
