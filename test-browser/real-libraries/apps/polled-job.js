import { sleep } from '../page/promises.js';

export default function ({ limitSeconds }) {
  return async () => {
    const deadline = Date.now() + limitSeconds * 1000;
    while (!(await (await fetch('/job')).json()).isDone) {
      await sleep(2000);
      if (Date.now() > deadline) throw new Error('The job timed out.');
    }
  };
}
