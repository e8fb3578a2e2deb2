/*
 * About the least that one sleep timer can cost: a script for `BUNDLE_PATH`, to be run on the rows
 * `slowIntervals`, `poll` and `timeoutChain`. It keeps phase and shares wake-ups as we do. It has
 * no handles, arguments, nesting, policies or error isolation, and no microtasks between callbacks.
 */
(() => {
  const { setTimeout, setInterval, clearTimeout } = self;
  const FRAME = 1000 / 60;
  const MAX_LATENESS = 1.5;
  const timers = [];
  let handle;
  let isRepeating = false;
  let isRinging = false;

  function sleep(now) {
    let latest = Infinity;
    let wakeAt = 0;
    for (let index = 0; index < timers.length; index++) {
      const { deadline, tolerance } = timers[index];
      if (deadline + tolerance < latest) latest = deadline + tolerance;
    }
    for (let index = 0; index < timers.length; index++) {
      const { deadline } = timers[index];
      if (deadline <= latest && deadline > wakeAt) wakeAt = deadline;
    }
    const period = timers.length === 1 ? timers[0].period : 0;
    const late = now + period - wakeAt;
    const isOnPace = period > 0 && late >= 0 && late <= MAX_LATENESS;
    if (isOnPace && isRepeating) return;
    if (isRepeating || !isRinging) clearTimeout(handle);
    isRepeating = isOnPace;
    if (isOnPace) handle = setInterval(ring, period);
    else if (wakeAt > 0) handle = setTimeout(ring, wakeAt - now + 0.999);
  }

  function ring() {
    const now = performance.now() + 1e-6;
    isRinging = true;
    for (let index = timers.length - 1; index >= 0; index--) {
      const timer = timers[index];
      if (timer.deadline > now) continue;
      if (timer.period > 0) {
        timer.deadline += timer.period;
      } else {
        timers[index] = timers[timers.length - 1];
        timers.pop();
      }
      timer.callback();
    }
    sleep(now);
    isRinging = false;
  }

  function add(callback, delay, period) {
    const now = performance.now();
    const tolerance = delay / 10 < FRAME ? delay / 10 : FRAME;
    timers.push({ callback, deadline: now + delay, period, tolerance });
    if (!isRinging) sleep(now);
  }

  self.setTimeout = (callback, delay) => add(callback, delay, 0);
  self.setInterval = (callback, delay) => add(callback, delay, delay);
})();
