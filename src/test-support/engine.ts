import { createVirtualBrowser } from '../testing/virtual-browser.js';
import { createPage } from './page.js';

/** A page that the runtime takes for a real one, on an engine with no idle callbacks. */
export function createEnginePage(options = {}, changeHost?) {
  const browser = createVirtualBrowser();
  browser.host.isVirtual = false;
  changeHost?.(browser.host);
  return createPage(options, browser);
}

/** A `changeHost` that keeps frame timestamps `lag` ms behind the clock. */
export const lagTimestamps = (lag) => (host) => {
  const { requestFrame } = host;
  host.requestFrame = (callback) => requestFrame((timestamp) => callback(timestamp - lag));
};

/** Gives the browser idle callbacks. A period lasts `length` ms, and starts once the last has ended. */
export function addIdlePeriods(browser, length) {
  const engine = { isBusy: false, endsAt: 0, periods: 0 };
  browser.host.requestIdle = (callback) => {
    const startsAt = Math.max(browser.time, engine.endsAt);
    return browser.agenda.add(
      () => (engine.isBusy ? Infinity : startsAt),
      () => {
        engine.periods++;
        engine.endsAt = browser.time + length;
        return [() => callback({ timeRemaining: () => Math.max(engine.endsAt - browser.time, 0) })];
      },
    );
  };
  return engine;
}

/** Gives the host WebKit's messages, which can pass a paint. */
export function addPaintWait(host) {
  host.waitForPaint = (callback) => host.setTimer(callback, 0);
}

/** Returns a function that cancels, behind the runtime's back, all that it asked of `host[name]`. */
export function exposeRequests(host, name) {
  const request = host[name];
  const cancels = [];
  host[name] = (...args) => {
    cancels.push(request(...args));
    return cancels.at(-1);
  };
  return () => cancels.splice(0).forEach((cancel) => cancel());
}
