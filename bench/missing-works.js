/* These run in the page, and each gives one figure. */

const BURST = 20_000;
const CHAIN = 5000;

/** The ms until a callback with a `timeout` of 100 runs on a busy page, and what it is told. */
export function timeout() {
  return new Promise((resolve) => {
    const start = performance.now();
    let isBusy = true;
    function work() {
      if (!isBusy || performance.now() - start > 1000) return;
      setTimeout(work);
      for (const end = performance.now() + 10; performance.now() < end;);
    }
    setTimeout(work);
    requestIdleCallback(
      ({ didTimeout }) => {
        isBusy = false;
        resolve({ ms: performance.now() - start, didTimeout });
      },
      { timeout: 100 },
    );
  });
}

export async function burst() {
  const start = performance.now();
  for (let count = 1; count < BURST; count++) setImmediate(() => {});
  await new Promise((resolve) => setImmediate(resolve));
  return performance.now() - start;
}

export async function chain() {
  const start = performance.now();
  for (let count = 0; count < CHAIN; count++) await new Promise((resolve) => setImmediate(resolve));
  return performance.now() - start;
}
