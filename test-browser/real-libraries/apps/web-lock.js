import { sleep } from '../page/promises.js';
import { tell } from '../page/server.js';

async function work() {
  for (let step = 0; step < 8; step++) await sleep(10_000);
}

export default function () {
  return () => {
    navigator.locks.request('work', work);
    // This waits with no timer, so it is granted when a visible tab's request would be.
    navigator.locks.request('work', () => tell('granted'));
  };
}
