/* eslint-disable @typescript-eslint/no-require-imports -- This is a CommonJS user. */
/* global it, jest */
require('frame-timers/auto');

const assert = require('node:assert/strict');

for (const position of ['after', 'before']) {
  it(`sleeps on legacy fake timers that come ${position} frame-timers has loaded`, async () => {
    jest.useFakeTimers({ legacyFakeTimers: true });
    let { getRuntime } = require('frame-timers');
    if (position === 'before')
      jest.isolateModules(() => ({ getRuntime } = require('frame-timers')));
    const log = [];
    const slept = getRuntime().sleep(5000);
    getRuntime().schedule(() => log.push('fired'), { delay: 5000 });
    jest.advanceTimersByTime(4999);
    log.push('not yet');
    jest.advanceTimersByTime(1);
    jest.useRealTimers();
    await slept;
    assert.equal(log.join(), 'not yet,fired');
  });
}

it('adds setImmediate again, which Jest takes away with its legacy timers', async () => {
  jest.useFakeTimers({ legacyFakeTimers: true });
  jest.useRealTimers();
  require('frame-timers').install();
  assert.equal(await new Promise((resolve) => setImmediate(resolve, 'ran')), 'ran');
});
