import { installVirtualTime } from 'frame-timers/testing';
import { median, printTable } from './support.js';

const DAY = 86_400_000;

async function timeOneDay() {
  const start = process.hrtime.bigint();
  const time = installVirtualTime();
  let ticks = 0;
  setInterval(() => ticks++, 1000);
  await time.advance(DAY);
  time.restore();
  if (ticks !== DAY / 1000) throw new Error(`A day had ${ticks} seconds.`);
  return Number(process.hrtime.bigint() - start) / 1e6;
}

export default async function virtual() {
  const times = [];
  while (times.length < 5) times.push(await timeOneDay());
  const row = [times[0], median(times)].map((ms) => ms.toFixed(0));
  printTable('A virtual day with a one-second interval, in ms', ['First', 'Median'], [row]);
}
