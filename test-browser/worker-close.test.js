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
 * because in a worker that starts slowly the two may not be due together, which would hide a fault.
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

inEachEngine('timers that are due together in a worker', (browser) => {
  async function runWorkers(variant, code) {
    await browser.openHtml(pageWith());
    const polyfill = variant === 'ours' ? `importScripts('${BUNDLE}');` : '';
    const url = browser.serve(polyfill + code, { type: 'text/javascript' });
    return browser.evaluate(collectMessages, url);
  }

  if (browser.name === 'webkit') {
    it('go on after close() natively', async () => {
      const code = `(${closeInFirstOfTwo})((callback) => setTimeout(callback))`;
      assert.deepEqual(await runWorkers('native', code), ['first', 'second']);
    });

    return;
  }

  for (const [kind, set, variants] of [
    ['a zero-delay timeout', (callback) => setTimeout(callback), ['native', 'ours']],
    ['a later timeout', (callback) => setTimeout(callback, 10), ['native', 'ours']],
    ['an immediate', (callback) => setImmediate(callback), ['ours']],
  ]) {
    it(`stop at a close() in ${kind}`, async () => {
      for (const variant of variants) {
        const messages = await runWorkers(variant, `(${closeInFirstOfTwo})(${set})`);
        assert.deepEqual({ variant, messages }, { variant, messages: ['first'] });
      }
    });
  }
});
