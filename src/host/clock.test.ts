import assert from 'node:assert/strict';
import { refineClock } from './clock.js';

/** `show` turns the true time into what the page's clock shows. */
function createClock(show) {
  let time = 0;
  let pending;
  const { now, setTimer } = refineClock(
    () => show(time),
    (callback, delay) => {
      pending = { callback, delay };
      return () => (pending = undefined);
    },
  );
  return {
    now,
    setTimer,
    pending: () => pending,
    pass: (ms) => (time += ms),
    /** Returns the time that the timer's callback reads. */
    sleep(delay) {
      let seen;
      setTimer(() => (seen = now()), delay);
      time += pending.delay;
      pending.callback();
      return seen;
    },
  };
}

const roundedTo = (step) => (time) => Math.floor(time / step) * step;

describe('a refined clock', () => {
  it('rounds a delay up, and cancels through the native timer', () => {
    const clock = createClock(roundedTo(1));
    const cancel = clock.setTimer(() => {}, 4.1);
    assert.equal(clock.pending().delay, 5);
    cancel();
    assert.equal(clock.pending(), undefined);
  });

  it('does not run ahead of an ordinary clock that lags a little', () => {
    assert.equal(createClock(roundedTo(2)).sleep(5), 4);
  });

  it('keeps a chain of 4 ms sleeps at its pace on a 100 ms clock', () => {
    const clock = createClock(roundedTo(100));
    for (let count = 1; count <= 60; count++) assert.equal(clock.sleep(4), 4 * count);
  });

  it('trusts even the shortest wake-up once the clock has shown itself coarse', () => {
    const clock = createClock(roundedTo(20));
    assert.deepEqual([clock.sleep(10), clock.sleep(10), clock.sleep(1)], [10, 20, 21]);
  });

  it('never goes back, and follows the coarse clock when that is ahead', () => {
    const clock = createClock(roundedTo(100));
    clock.sleep(30);
    clock.pass(50);
    assert.equal(clock.now(), 30);
    clock.pass(50);
    assert.equal(clock.now(), 100);
  });

  it('leaves a clock that has stood still for a long sleep where it is', () => {
    assert.equal(createClock(() => 0).sleep(500), 0);
  });
});
