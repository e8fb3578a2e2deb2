/*
 * Programs whose order of callbacks does not depend on the machine's speed. Each gets the runtime,
 * `log`, `block`, and `finish` to call last.
 */
export const scenarios = {
  'tasks, microtasks and idle time'({ setTimeout, setImmediate, requestIdleCallback }, tools) {
    const { log, finish } = tools;
    requestIdleCallback(finish);
    setTimeout(async () => {
      log('timeout');
      setImmediate(() => log('nested immediate'));
      for (let depth = 0; depth < 5; depth++) await null;
      log('deep microtask');
    });
    setImmediate(() => log('immediate'));
    Promise.resolve().then(() => log('microtask'));
  },

  'what an animation callback sets'(runtime, { log, finish }) {
    runtime.requestAnimationFrame(() => {
      log('first');
      runtime.setTimeout(() => {
        log('after paint');
        runtime.requestAnimationFrame(finish);
      });
      Promise.resolve().then(() => log('microtask'));
      runtime.cancelAnimationFrame(cancelled);
    });
    const cancelled = runtime.requestAnimationFrame(() => log('cancelled'));
    runtime.requestAnimationFrame(() => log('second'));
  },

  'a timer and the frames that it requests'(runtime, { log, finish }) {
    runtime.setTimeout(() => {
      log('timer');
      runtime.requestAnimationFrame(() => {
        log('frame');
        runtime.setImmediate(finish);
      });
      runtime.requestAnimationFrame(() => log('same frame'));
    }, 20);
  },

  'near and far deadlines after a long task'({ setTimeout, setInterval, clearInterval }, tools) {
    const { log, block, finish } = tools;
    setTimeout(() => log('far'), 160);
    const interval = setInterval(() => {
      log('tick');
      clearInterval(interval);
    }, 90);
    setTimeout(() => log('near'), 20);
    block(200);
    setTimeout(finish, 60);
  },

  'policies in the background'(runtime, { log, finish }) {
    const set = (background, delay, then) =>
      runtime.schedule(() => (log(background), then?.()), { delay, background });
    runtime.enterBackground();
    set('freeze', 100, finish);
    set('pause', 10);
    set('throttle', 80);
    set('run', 160, runtime.leaveBackground);
    runtime.setTimeout(() => log('short'));
  },
};
