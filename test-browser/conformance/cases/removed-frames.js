// A page may keep the window of an iframe that it has removed, and use its timer functions.
import { BUNDLE, thrownBy, wait } from '../tools.js';

async function openChild(variant) {
  const srcdoc = variant === 'ours' ? `<script src="${BUNDLE}"></script>` : '';
  const frame = Object.assign(document.createElement('iframe'), { srcdoc });
  await new Promise((resolve) => (document.body.appendChild(frame).onload = resolve));
  return { child: frame.contentWindow, remove: () => frame.remove() };
}

/** What each use of `child`'s functions throws, and which callbacks then run. */
async function useTimersOf(child) {
  const ran = [];
  const thrownBySetting = [
    () => child.setTimeout(() => ran.push('timeout')),
    () => child.setTimeout(() => ran.push('later timeout'), 10),
    () => child.setInterval(() => ran.push('interval'), 10),
    () => child.requestAnimationFrame(() => ran.push('frame')),
  ]
    .map(thrownBy)
    // Firefox's own `setTimeout` and `setInterval` refuse a window that has gone.
    .filter((name) => name !== 'NS_ERROR_NOT_INITIALIZED');
  const thrownByCancelling = ['clearTimeout', 'cancelAnimationFrame'].map((cancel) =>
    thrownBy(() => child[cancel](1)),
  );
  await wait(40);
  const thrown = [...thrownBySetting, ...thrownByCancelling].filter((name) => name !== 'nothing');
  return { thrown, ran };
}

export default [
  {
    name: "the first read of a removed iframe's setTimeout gives a function",
    async run({ variant }) {
      const { child, remove } = await openChild(variant);
      remove();
      return typeof child.setTimeout;
    },
    expected: 'function',
  },
  {
    name: 'the functions of a removed iframe that never used them run nothing, and add no error',
    async run({ variant }) {
      const { child, remove } = await openChild(variant);
      remove();
      return useTimersOf(child);
    },
    expected: { thrown: [], ran: [] },
  },
  {
    name: 'the functions of a removed iframe that has used them run nothing, and add no error',
    async run({ variant }) {
      const { child, remove } = await openChild(variant);
      await new Promise((resolve) => child.setTimeout(resolve, 5));
      await wait(0);
      remove();
      return useTimersOf(child);
    },
    expected: { thrown: [], ran: [] },
  },
  ...[0, 10].map((delay) => ({
    name: `an iframe that is removed by its timeout of ${delay} ms does not run the next one`,
    async run({ variant }) {
      const { child, remove } = await openChild(variant);
      const ran = [];
      await new Promise((resolve) => {
        child.setTimeout(() => resolve(remove()), delay);
        child.setTimeout(() => ran.push('next'), delay);
      });
      await wait(40);
      return ran;
    },
    expected: [],
  })),
];
