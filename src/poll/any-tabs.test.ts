/* global reported */
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { useGlobals } from '../test-support/globals.js';
import { createPage } from '../test-support/page.js';
import { startPoll, tabGlobals } from '../test-support/poll.js';

const INTERVAL = 1000;
const TIMEOUT = 400;

const step = fc.record({
  action: fc.constantFrom('open', 'open', 'hide', 'show', 'close', 'fail', 'hang', 'heal'),
  tab: fc.nat(4),
  thenMs: fc.nat(3000),
});

async function checkSchedule(steps) {
  const server = createPage({ background: 'run' });
  const runs = [];

  function openTab() {
    const page = createPage({}, server.browser);
    const tab = { page, health: 'heal', gotAt: [] };
    async function task() {
      runs.push({ at: server.browser.time, isHealthy: tab.health === 'heal' });
      if (tab.health === 'hang') await new Promise(() => {});
      await server.sleep(20);
      return tab.health === 'heal' ? runs.length : assert.fail('sick');
    }
    const onValue = () => tab.gotAt.push(server.browser.time);
    const { stop } = startPoll(
      task,
      { shared: 'any', user: null, timeout: TIMEOUT, onValue },
      page,
    );
    return Object.assign(tab, { stop });
  }

  const actions = {
    hide: ({ page }) => page.enterBackground(),
    show: ({ page }) => page.leaveBackground(),
    close: ({ stop }) => stop(),
  };
  // This one stays healthy and visible.
  const steady = openTab();
  const tabs = [openTab()];
  let sickenings = 0;
  for (const { action, tab: index, thenMs } of steps) {
    const tab = tabs[index % tabs.length];
    if (action === 'open') tabs.push(openTab());
    else if (action in actions) actions[action](tab);
    else tab.health = action;
    if (['fail', 'hang', 'close'].includes(action)) sickenings++;
    await server.advance(thenMs);
  }
  await server.advance(40 * INTERVAL);
  for (const { stop } of [steady, ...tabs]) stop();
  await server.advance(INTERVAL);

  const end = server.browser.time;
  assert.ok(runs.length <= end / INTERVAL + sickenings + 1, `${runs.length} runs in ${end} ms`);
  assert.ok(
    runs.filter(({ isHealthy }) => !isHealthy).length <= sickenings,
    'a sick tab ran again',
  );
  const recent = steady.gotAt.filter((at) => at > end - 11 * INTERVAL);
  assert.ok(recent.length >= 9, `${recent.length} values in the last ten intervals`);
  const longestGap = Math.max(
    ...steady.gotAt.map((at, index) => at - (steady.gotAt[index - 1] ?? 0)),
  );
  assert.ok(longestGap < 2 ** (sickenings + 1) * (INTERVAL + TIMEOUT), `a gap of ${longestGap} ms`);
  assert.deepEqual(reported, []);
}

describe('a shared poll, whatever its tabs do,', () => {
  useGlobals(tabGlobals);

  it('makes about one run an interval, and keeps values coming to a healthy tab', async () => {
    const property = fc.asyncProperty(
      fc.array(step, { maxLength: 20, size: 'max' }),
      checkSchedule,
    );
    await fc.assert(property, { seed: Number(process.env.SEED ?? 25), numRuns: 150 });
  }).timeout(60_000);
});
