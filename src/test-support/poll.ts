import { once, setMaxListeners } from 'node:events';
import { poll } from '../poll/index.js';
import { createPage } from './page.js';

/** The window's events, and `reported`, which has what went to `reportError`. */
export function windowGlobals() {
  const window = new EventTarget();
  setMaxListeners(Infinity, window);
  const reported = [];
  return {
    reported,
    reportError: (error) => reported.push(error),
    addEventListener: (type, listener) => window.addEventListener(type, listener),
    removeEventListener: (type, listener) => window.removeEventListener(type, listener),
    fire: (type, isTrusted = true) =>
      window.dispatchEvent(
        Object.defineProperty(new Event(type), 'isTrusted', { value: isTrusted }),
      ),
  };
}

/** A poll in virtual time. `task` gets the run's number from 1, and what the poll gives it. */
export function startPoll(task, options = {}, page = createPage()) {
  const seen = { starts: [], values: [], errors: [] };
  const controls = poll((run) => task(seen.starts.push(page.browser.time), run), {
    runtime: page,
    interval: 1000,
    onValue: (value) => seen.values.push(value),
    onError: (error) => seen.errors.push(error),
    ...options,
  });
  return Object.assign(seen, controls, { page, controls });
}

/** Locks and channels that answer in a microtask. `test-browser/poll.test.js` has the real ones. */
export function tabGlobals() {
  const held = new Set();
  const channels = new Set();
  async function request(name, { signal }, callback) {
    await undefined;
    if (held.has(name)) await once(signal, 'abort').then(() => signal.throwIfAborted());
    held.add(name);
    await callback({});
    held.delete(name);
  }
  class BroadcastChannel {
    constructor(readonly name) {
      channels.add(this);
    }
    postMessage(message) {
      const data = structuredClone(message);
      for (const other of channels) {
        if (other !== this && other.name === this.name)
          queueMicrotask(
            () => channels.has(other) && other.onmessage({ data: structuredClone(data) }),
          );
      }
    }
    close() {
      channels.delete(this);
    }
  }
  return {
    ...windowGlobals(),
    held,
    channels,
    BroadcastChannel,
    navigator: { locks: { request, query: async () => {} } },
  };
}
