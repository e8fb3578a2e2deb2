// Pages set a timeout of 10 or 20 ms to let the browser show what they have just done.
import { block, mostly, nextTask, sample, wait, withFrames } from '../tools.js';

function addBox(style) {
  const box = document.createElement('div');
  box.style.cssText = `width: 20px; height: 20px; background: black; ${style}`;
  return document.body.appendChild(box);
}

/** A transition starts only if a frame has computed the box's first style. */
async function fadesIn({ delay, work, isBesideZeroTimeout }) {
  const box = addBox('opacity: 0; transition: opacity 1s');
  if (isBesideZeroTimeout) setTimeout(() => {});
  const changed = new Promise((resolve) => setTimeout(resolve, delay));
  block(work);
  await changed;
  box.style.opacity = 1;
  const fades = box.getAnimations().length > 0;
  box.remove();
  return fades;
}

function describeTrial({ delay, work, isBesideZeroTimeout }) {
  const beside = isBesideZeroTimeout ? ' beside a zero timeout and' : '';
  return `a timeout of ${delay} ms, set${beside} before ${work} ms of work,`;
}

const PAGES = { 'a quiet page': (body) => body(), 'an animating page': withFrames };

export default Object.entries(PAGES).flatMap(([page, runOn]) =>
  [
    { delay: 20, work: 30 },
    { delay: 10, work: 25 },
    { delay: 20, work: 30, isBesideZeroTimeout: true },
  ].map((trial) => ({
    name: `${describeTrial(trial)} starts a transition on ${page}`,
    run: () =>
      runOn(async () =>
        mostly(
          await sample(3, async () => {
            await wait(20);
            await nextTask();
            return fadesIn(trial);
          }),
        ),
      ),
    expected: true,
  })),
);
