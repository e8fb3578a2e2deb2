import { cueAt, tell } from '../page/server.js';

export default function ({ throttled, end }) {
  let runs = 0;
  function step() {
    runs++;
    setTimeout(step, 16);
  }
  step();
  cueAt(throttled).then(async () => {
    runs = 0;
    await cueAt(end - 1);
    tell('runs', runs);
  });
}
