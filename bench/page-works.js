/* global native */
/* What ordinary pages do. These run in the page, on whichever timer functions it has. */

let calls = 0;
let startedAt;
const count = () => void calls++;

/** Evenly spread delays, few of which are multiples of each other. */
function intervals(amount, shortest, longest) {
  for (let index = 0; index < amount; index++) {
    setInterval(count, Math.round(shortest + ((longest - shortest) * index) / (amount - 1)));
  }
}

/** Each goes on for as long as the page lives, and is at its full rate within about a second. */
const endless = {
  nothing() {},
  slowIntervals: () => intervals(20, 200, 2000),
  manyIntervals: () => intervals(1000, 100, 1000),
  poll: () => setInterval(count, 50),
  timeoutChain() {
    setTimeout(function link() {
      count();
      setTimeout(link, 25);
    }, 25);
  },
  debounce() {
    let handle;
    // The events never pause for long enough to let the timeout fire, so they are what we count.
    native.setInterval(() => {
      count();
      clearTimeout(handle);
      handle = setTimeout(count, 300);
    }, 10);
  },
  animations() {
    for (let index = 0; index < 200; index++) {
      requestAnimationFrame(function step() {
        count();
        requestAnimationFrame(step);
      });
    }
  },
  clocks() {
    for (let index = 0; index < 100; index++) {
      const face = document.body.appendChild(document.createElement('span'));
      face.style.cssText = 'display: inline-block; width: 6em';
      let seconds = 0;
      function tick() {
        count();
        face.textContent = `${++seconds} s`;
      }
      face.textContent = '0 s';
      native.setTimeout(() => setInterval(tick, 1000), index * 10);
    }
  },
};

/** Each resolves when it is done. */
const finite = {
  async sleeps() {
    for (let index = 0; index < 100; index++) {
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  },
  fastTicks: () =>
    new Promise((resolve) => {
      let left = 200;
      const handle = setInterval(() => --left || resolve(clearInterval(handle)), 5);
    }),
};

export function start(name) {
  startedAt = performance.now();
  endless[name]();
}

export const callsPerSecond = () => (1000 * calls) / (performance.now() - startedAt);

export async function elapsedTime(name) {
  const from = performance.now();
  await finite[name]();
  return performance.now() - from;
}
