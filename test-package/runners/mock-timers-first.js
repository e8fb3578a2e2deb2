import { mock } from 'node:test';

mock.timers.enable({ apis: ['setTimeout', 'setInterval'] });
const { getRuntime, install } = await import('frame-timers');
install();

const log = [];
const slept = getRuntime()
  .sleep(3_600_000)
  .then(() => log.push('slept'));
mock.timers.tick(3_599_999);
await null;
log.push('not yet');
mock.timers.tick(1);
await slept;
console.log(log.join());
