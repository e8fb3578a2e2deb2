/* global it, nativeSleep */
import assert from 'node:assert/strict';
import { BUNDLE, pageWith } from './support/fixtures.js';
import { inEachEngine } from './support/index.js';

/** Runs in the worker. */
function closeInFirstOfTwo(set) {
  set(() => (postMessage('first'), close()));
  set(() => postMessage('second'));
}

/**
 * Runs in the page. The messages of three workers, up to a while after the first of each. Three,
 * because a worker that starts slowly may end its batch after one callback, and hide a fault.
 */
function collectMessages(url) {
  const collect = async () => {
    const messages = [];
    const worker = new Worker(url);
    await new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(messages.push(data));
      worker.onerror = reject;
    });
    await nativeSleep(50);
    return messages;
  };
  return Promise.all([collect(), collect(), collect()]).then((lists) => [...new Set(lists.flat())]);
}

inEachEngine('a worker that closes itself', (browser) => {
  if (browser.name === 'webkit') {
    it.skip('is not tested in WebKit, whose own due timeouts still run after close()');
    return;
  }

  for (const [kind, set, variants] of [
    ['a zero-delay timeout', (callback) => setTimeout(callback), ['native', 'ours']],
    ['a later timeout', (callback) => setTimeout(callback, 10), ['native', 'ours']],
    ['an immediate', (callback) => setImmediate(callback), ['ours']],
  ]) {
    it(`in ${kind} does not run the next one`, async () => {
      await browser.openHtml(pageWith());
      for (const variant of variants) {
        const polyfill = variant === 'ours' ? `importScripts('${BUNDLE}');` : '';
        const source = `${polyfill}(${closeInFirstOfTwo})(${set})`;
        const url = browser.serve(source, { type: 'text/javascript' });
        const messages = await browser.evaluate(collectMessages, url);
        assert.deepEqual({ variant, messages }, { variant, messages: ['first'] });
      }
    });
  }
});
