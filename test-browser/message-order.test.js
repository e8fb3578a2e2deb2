/* global it */
// What a native timeout waits for differs between engines, so each test names those that it holds in.
import assert from 'node:assert/strict';
import { BUNDLE, pageWith, script } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

/** An engine is left out where the message goes through another process, and timers overtake it. */
const TASKS = {
  'a window message': ['chromium', 'firefox', 'webkit'],
  'a hashchange event': ['chromium', 'firefox', 'webkit'],
  'a port message': ['chromium', 'firefox'],
  'a broadcast message': ['webkit'],
};

/**
 * Runs in the page. From each kind of callback, queues `task` and then sets a timer. Gives the
 * cases in which the timer came first.
 */
async function findOvertakes(task) {
  let fragments = 0;
  const queue = {
    'a window message'(callback) {
      addEventListener('message', callback, { once: true });
      postMessage(0, '*');
    },
    'a hashchange event'(callback) {
      addEventListener('hashchange', callback, { once: true });
      location.replace(`#${++fragments}`);
    },
    'a port message'(callback) {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => (port1.close(), callback());
      port2.postMessage(0);
    },
    'a broadcast message'(callback) {
      const [sender, receiver] = [new BroadcastChannel('order'), new BroadcastChannel('order')];
      receiver.onmessage = () => (sender.close(), receiver.close(), callback());
      sender.postMessage(0);
    },
  };

  const timers = { 'a timeout': (callback) => setTimeout(callback) };
  if (self.setImmediate) timers['an immediate'] = (callback) => setImmediate(callback);
  const places = {
    ...timers,
    'an event': queue['a window message'],
    'a later timeout': (callback) => setTimeout(callback, 10),
    'an animation callback': (callback) => requestAnimationFrame(callback),
    'a timeout among frames'(callback) {
      let frame = requestAnimationFrame(function animate() {
        frame = requestAnimationFrame(animate);
      });
      setTimeout(() => (cancelAnimationFrame(frame), callback()), 20);
    },
  };

  const overtakes = [];
  for (const [timer, set] of Object.entries(timers)) {
    for (const [place, enter] of Object.entries(places)) {
      // A message task has no nesting level, so no timeout below is clamped.
      await new Promise(queue['a window message']);
      const [first] = await new Promise((resolve) => {
        const order = [];
        const note = (entry) => () => order.push(entry) === 2 && resolve(order);
        enter(() => (queue[task](note('task')), set(note('timer'))));
      });
      if (first === 'timer') overtakes.push(`${timer} set from ${place}`);
    }
  }
  return overtakes;
}

inEachEngine('the order of timers among messages', (browser) => {
  async function assertOnBoth(expected, ...call) {
    const results = {};
    for (const [timers, polyfill] of Object.entries({ native: '', ours: script(BUNDLE) })) {
      await browser.openHtml(pageWith(polyfill));
      results[timers] = await browser.evaluate(...call);
    }
    assert.deepEqual(results, { native: expected, ours: expected });
  }

  for (const task of Object.keys(TASKS).filter((task) => TASKS[task].includes(browser.name))) {
    it(`puts ${task} before a timeout or immediate that is set after it, from anywhere`, () =>
      assertOnBoth([], findOvertakes, task));
  }
});
