import { sleep } from '../page/promises.js';

export default function ({ slices }) {
  return async () => {
    for (let slice = 0; slice < slices; slice++) await sleep(0);
  };
}
