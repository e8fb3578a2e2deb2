import { sleep } from '../page/promises.js';

async function work() {
  for (let step = 0; step < 3; step++) await sleep(200);
}

async function deadline() {
  await sleep(10_000);
  throw new Error('The deadline came first.');
}

export default function () {
  return () => Promise.race([work(), deadline()]);
}
