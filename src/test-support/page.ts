import { createRuntime, createScope, keepAwake } from '../index.js';
import { advanceBrowser } from '../testing/advance.js';
import { createVirtualBrowser } from '../testing/virtual-browser.js';

/** The real runtime on a virtual browser, with a log of what ran and when. */
export function createPage(options = {}, browser = createVirtualBrowser()) {
  const log = [];
  const times = [];
  const errors = [];
  let expectsErrors = false;
  const runtime = createRuntime({ host: browser.host, ...options });
  return {
    ...runtime,
    createScope: (options?) => createScope({ runtime, ...options }),
    keepAwake: (options?) => keepAwake({ runtime, ...options }),
    browser,
    log,
    times,
    /** Returns a callback that logs `name` and the time, to a tenth of a millisecond. */
    mark: (name?) => () => {
      log.push(name);
      times.push(Math.round(browser.time * 10) / 10);
    },
    collectErrors() {
      expectsErrors = true;
      return errors;
    },
    async advance(ms) {
      await advanceBrowser(browser, ms, (error) => errors.push(error));
      if (errors.length && !expectsErrors) throw errors[0];
    },
    block: (ms) => void (browser.time += ms),
    hide: () => browser.setPageState('hidden'),
    show: () => browser.setPageState('visible'),
  };
}

/** Keeps frames running, and calls `onFrame` in each. */
export function animate(page, onFrame?) {
  page.requestAnimationFrame(function frame(timestamp) {
    page.requestAnimationFrame(frame);
    onFrame?.(timestamp);
  });
}

/** Runs `action`, and returns what it passed to one console method. */
export async function captureConsole(method, action) {
  const original = console[method];
  const messages = [];
  console[method] = (...parts) => messages.push(parts.join(' '));
  try {
    await action();
  } finally {
    console[method] = original;
  }
  return messages;
}
