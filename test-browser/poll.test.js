/* global afterEach, beforeEach, it */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { inEachEngine } from './support/index.js';
import { startPollingTabs } from './support/polling-tabs.js';
import { waitUntil } from './support/wait.js';

const INTERVAL = 300;
const TIMEOUT = 1000;

inEachEngine('a shared poll in real tabs', function (browser) {
  this.timeout(60_000);
  let site;
  beforeEach(async () => (site = await startPollingTabs(browser, INTERVAL)));
  afterEach(() => site.close());

  async function openTabs(count, options) {
    while (site.tabs.length < count) {
      const tab = await site.open({ background: 'run', ...options });
      await waitUntil(() => tab.values.length > 0, "a new tab's first value");
    }
    return site.tabs;
  }

  /** Waits for three more runs, and checks that each of these tabs got them all, once and in order. */
  async function assertGoesOn(tabs) {
    const first = site.runs.length + 1;
    const wanted = [first, first + 1, first + 2];
    const hasAll = ({ values }) => values.some((value) => value > wanted.at(-1));
    await waitUntil(() => tabs.every(hasAll), 'three more values in each tab', 20_000);
    for (const { values } of tabs) {
      assert.deepEqual(
        values.filter((value) => wanted.includes(value)),
        wanted,
      );
    }
    const times = site.runs.slice(first - 1, first + 2).map(({ at }) => at);
    const gaps = [times[1] - times[0], times[2] - times[1]];
    assert.ok(Math.min(...gaps) > 0.9 * INTERVAL, `Runs came ${gaps} ms apart.`);
  }

  /** Resolves to the tab that makes the next run, and answers that run with `order`. */
  const catchRunner = (order) =>
    new Promise((resolve) => {
      site.onRun = (tab) => {
        site.onRun = undefined;
        resolve(tab);
        return order;
      };
    });
  const never = () => new Promise(() => {});
  const without = (tab) => site.tabs.filter((other) => other !== tab);

  it('makes one request an interval for five tabs, and outlives the one that is running', async () => {
    await assertGoesOn(await openTabs(5));
    const runner = await catchRunner(never());
    await runner.close();
    await assertGoesOn(without(runner));
  });

  it("gives no tab the value of another user's run", async () => {
    await openTabs(2, { user: 'ada' });
    const [first, second, bob] = await openTabs(3, { user: 'bob' });
    const hasShared = () => first.values.some((value) => second.values.includes(value));
    await waitUntil(() => bob.values.length > 3 && hasShared(), 'values for both users');
    for (const tab of site.tabs) {
      const isBobs = tab.values.map((value) => site.runs[value - 1].tab === bob);
      assert.deepEqual(new Set(isBobs), new Set([tab === bob]));
    }
  });

  it('goes on in the tab that is shown, and feeds the ones that are held', async () => {
    const tabs = await openTabs(3, { background: 'pause' });
    await tabs[0].show();
    await waitUntil(() => tabs.slice(1).every((tab) => tab.isHidden), 'the others to be hidden');
    await assertGoesOn(tabs);
    assert.equal(site.runs.at(-1).tab, tabs[0]);
  });

  it('passes a tab that hangs in its run', async () => {
    await openTabs(3, { timeout: TIMEOUT });
    const hung = await catchRunner('hang');
    const stale = site.runs.length;
    await assertGoesOn(site.tabs);
    assert.deepEqual(
      without(hung).flatMap(({ values }) => values.filter((value) => value === stale)),
      [],
    );
  });

  const awayAndBack = () =>
    browser.serve(`<script>
      fetch('${site.origin}/away').then(() => setTimeout(() => history.back(), 2000));
    </script>`);

  it('keeps a tab cacheable between its runs, though it was refused one, and takes it back', async () => {
    const [runner] = await openTabs(1);
    const [, leaver] = await openTabs(2, { background: 'pause', away: awayAndBack() });
    async function leaveItToRunner() {
      await runner.show();
      await waitUntil(() => leaver.isHidden, 'the other tab to be hidden');
      await assertGoesOn(site.tabs);
    }
    await leaveItToRunner();
    let finishRun;
    await catchRunner(new Promise((resolve) => (finishRun = resolve)));
    await leaver.show();
    await sleep(4 * INTERVAL);
    leaver.isHidden = false;
    finishRun();
    await leaveItToRunner();

    // Firefox evicts a page for a message that is on its way as the page closes its channel. So the
    // next run ends only once the tab has left. The runs after that find it in the cache.
    const hasLeft = new Promise((resolve) => (site.onAway = resolve));
    leaver.order = 'leave';
    site.onRun = () => (leaver.order === undefined ? hasLeft : undefined);
    await waitUntil(() => leaver.wasCached, 'the page to return from the cache');
    await assertGoesOn(site.tabs);
  });

  it('passes a tab that leaves in its run', async () => {
    await openTabs(2, { away: awayAndBack() });
    const leaver = await catchRunner('leave');
    await assertGoesOn(without(leaver));
    // Firefox looks for locks before it sends `pagehide`, and loads such a page again.
    if (browser.name !== 'firefox') await waitUntil(() => leaver.wasCached, 'the cache');
  });

  // Only Chromium's driver can freeze a tab.
  if (browser.name !== 'chromium') return;

  it('passes a tab that is frozen in its run', async () => {
    await openTabs(3);
    await browser.show();
    const frozen = await catchRunner(never());
    await frozen.freeze();
    await assertGoesOn(without(frozen));
  });
});
