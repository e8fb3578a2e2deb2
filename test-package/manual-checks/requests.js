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
  ['README.md', 'data-requests', 'auto', (code, run) => run.html(code, {}, startTimers)],
  ['docs/requests.md', 'data-requests', 'throttle', (code, run) => run.html(code, {}, startTimers)],
  ['docs/requests.md', 'install({', 'throttle', (code, run) => run.module(code, startTimers)],
].map(([page, text, presence, start]) => [
  page,
  [text],
  `the sample with ${text} gives each named request its policy, and a save none`,
  async (code, run) => {
    await start(code, run);
    assert.deepEqual(await policiesWhileHidden(run), ['pause', 'doze', presence, 'auto']);
  },
]);
