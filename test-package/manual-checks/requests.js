import assert from 'node:assert/strict';
import { waitUntil } from '../../test-browser/support/wait.js';

/** Runs in the page: a timer for each of the samples' requests, and one for a save. */
function startTimers() {
  const post = (url, operationName) =>
    fetch(url, { method: 'POST', body: JSON.stringify({ operationName }) });
  self.saves = 0;
  setInterval(() => fetch('/api/stats?at=1'), 100);
  setInterval(() => post('/graphql', 'Inbox'), 100);
  setInterval(() => fetch('/api/presence'), 100);
  setInterval(() => (self.saves++, post('/graphql', 'Save')), 100);
}

async function policiesWhileHidden(run) {
  await run.browser.hide();
  await run.evaluate(() => void (self.saves = 0));
  await waitUntil(() => run.evaluate(() => self.saves >= 3), 'three saves');
  return run.evaluate(() => {
    const [key] = Object.getOwnPropertySymbols(self).filter(({ description }) =>
      /^frame-timers@[\d.]+$/.test(description),
    );
    return self[key].runtime.pending().map(({ policy }) => policy);
  });
}

export default [
  ['README.md', 'data-requests', 'html', ['pause', 'pause', 'auto']],
  ['docs/requests.md', 'data-requests', 'html', ['pause', 'doze', 'throttle']],
  ['docs/requests.md', 'install({', 'module', ['pause', 'doze', 'throttle']],
].map(([page, text, form, policies]) => [
  page,
  [text],
  `the sample with ${text} gives each named request its policy, and a save none`,
  async (code, run) => {
    await (form === 'html' ? run.html(code, {}, startTimers) : run.module(code, startTimers));
    assert.deepEqual(await policiesWhileHidden(run), [...policies, 'auto']);
  },
]);
