import { poll } from '../poll/index.js';
import { createPage } from './page.js';

/** The window's events, and `reported`, which has what went to `reportError`. */
export function windowGlobals() {
  const window = new EventTarget();
  const reported = [];
  return {
    reported,
    reportError: (error) => reported.push(error),
    addEventListener: (type, listener) => window.addEventListener(type, listener),
    removeEventListener: (type, listener) => window.removeEventListener(type, listener),
    fire: (type) => window.dispatchEvent(new Event(type)),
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
