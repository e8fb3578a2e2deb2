import { waitUntil } from './wait.js';

export const BUNDLE = '/dist/frame-timers.min.js';
export const RECORDER = '/test-browser/support/page/recorder.js';
export const SPY = '/test-browser/support/page/spy.js';

export const PAUSE = 'data-background="pause"';

/** What the recorder's `runEachKind` resolves to. */
export const EACH_KIND = ['timeout', 'interval', 'immediate', 'frame', 'idle'];

export const GLOBALS = [
  ...['setTimeout', 'setInterval', 'setImmediate', 'requestAnimationFrame', 'requestIdleCallback'],
  ...['clearTimeout', 'clearInterval', 'clearImmediate', 'cancelAnimationFrame'],
  'cancelIdleCallback',
];

export const script = (src, attributes = '') => `<script src="${src}" ${attributes}></script>`;

/** A document with the recorder, and then `parts`. */
export const pageWith = (...parts) =>
  ['<!doctype html><meta charset="utf-8">', script(RECORDER), ...parts].join('\n');

export const readLog = (browser) => browser.evaluate(() => self.log);

/** Resolves to the page's log once it has every one of `entries`. */
export function logWith(browser, ...entries) {
  return waitUntil(
    async () => {
      const log = await readLog(browser);
      return entries.every((entry) => log.includes(entry)) && log;
    },
    `${entries.join(', ')} in the page's log`,
  );
}

/**
 * Waits on a native timer. Throttled or not, the browser has then had its chance to run whatever
 * was due earlier, so a callback that has not run is being held.
 */
export const nativeSleep = (browser, ms) => browser.evaluate((ms) => self.nativeSleep(ms), ms);
