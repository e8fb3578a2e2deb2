import { sleep } from '../page/promises.js';

export default function () {
  return async () => {
    while (!(await fetch('/save', { method: 'PUT', body: 'draft' })).ok) await sleep(3000);
  };
}
