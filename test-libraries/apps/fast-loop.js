import { cueAt, tell } from '../page/server.js';

export default function ({ asleep, end }) {
  let runs = 0;
  function step() {
    runs++;
    setTimeout(step, 16);
  }
  step();
  cueAt(asleep).then(async () => {
    runs = 0;
    await cueAt(end - 1);
    tell('runs', runs);
  });
}
