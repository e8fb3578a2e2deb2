/* These run in the page, on whichever timer functions it has. Each resolves when its work is done. */
const nothing = () => {};

/** The same mixed order in every run. */
function shuffled(count) {
  const list = Array.from({ length: count }, (_, index) => index);
  let seed = 1;
  for (let index = count - 1; index > 0; index--) {
    seed = (seed * 48271) % 2147483647;
    const other = seed % (index + 1);
    [list[index], list[other]] = [list[other], list[index]];
  }
  return list;
}

export function setAndClear(count) {
  const order = shuffled(count);
  const delays = order.map((index) => 60_000 + ((index * 7919) % 60_000));
  const handles = new Array(count).fill(0);
  return {
    set() {
      for (let index = 0; index < count; index++)
        handles[index] = setTimeout(nothing, delays[index]);
    },
    clear() {
      for (let index = 0; index < count; index++) clearTimeout(handles[order[index]]);
    },
  };
}

function burst(set, count) {
  return new Promise((resolve) => {
    let left = count;
    const callback = () => --left || resolve();
    for (let index = 0; index < count; index++) set(callback);
  });
}

const mixed = setAndClear(10_000);

export const workloads = {
  debounce() {
    let handle;
    for (let count = 0; count < 100_000; count++) {
      clearTimeout(handle);
      handle = setTimeout(nothing, 300);
    }
    clearTimeout(handle);
  },
  async debounceApart() {
    let handle;
    for (let count = 0; count < 20_000; count++) {
      clearTimeout(handle);
      handle = setTimeout(nothing, 300);
      await null;
    }
    clearTimeout(handle);
  },
  mixed() {
    mixed.set();
    mixed.clear();
  },
  timeouts: () => burst((callback) => setTimeout(callback, 0), 20_000),
  immediates: () => burst((callback) => setImmediate(callback), 20_000),
  chain: () =>
    new Promise((resolve) => {
      let left = 2000;
      setImmediate(function link() {
        if (--left) setImmediate(link);
        else resolve();
      });
    }),
};

const nextTask = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });

/** Milliseconds for a single run, to the nearest tick of the engine's clock. */
export async function timeOnce(work) {
  await nextTask();
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Milliseconds for one run. It repeats for 100 ms, since two engines have a 1 ms clock. */
export async function time(work) {
  await nextTask();
  const start = performance.now();
  let runs = 0;
  do {
    await work();
    runs++;
  } while (performance.now() - start < 100);
  return (performance.now() - start) / runs;
}
