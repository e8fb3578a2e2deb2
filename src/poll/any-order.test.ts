/* global fire, reported */
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { createPage } from '../test-support/page.js';
import { useGlobals } from '../test-support/globals.js';
import { startPoll, windowGlobals } from '../test-support/poll.js';

const TIMEOUT = 500;

const runs = fc.array(
  fc.record({ takes: fc.constantFrom(0, 50, 499, 500, 2000), fails: fc.boolean() }),
  { minLength: 1 },
);
const calls = fc.constantFrom('refresh', 'restart', 'hide', 'show', 'offline', 'online', 'stop');
const steps = fc.array(fc.oneof(fc.nat(1500), calls), { maxLength: 40, size: 'max' });
const inCallbacks = fc.array(fc.constantFrom('nothing', 'restart', 'refresh', 'throw', 'stop'));

async function checkProgram(plans, program, reactions, background) {
  const page = createPage({ background });
  // The server has a runtime of its own, so that all that is pending in the page is the poll's.
  const server = createPage({ background: 'run' }, page.browser);
  const faults = [];
  const expect = (holds, fault) => holds || faults.push(fault);
  const refreshes = new Set();
  let live;
  let newest;
  let isStopped = false;
  let isOffline = false;
  let throws = 0;
  reported.length = 0;

  async function task(count, { signal }) {
    expect(!isStopped, 'a run after stop');
    expect(live === undefined || live.signal.aborted, 'two runs at once');
    const run = (live = newest = { signal });
    const { takes, fails } = plans[count % plans.length];
    // It ignores its signal, as a careless task does.
    if (takes > 0) await server.sleep(takes);
    if (live === run) live = undefined;
    if (fails || isOffline) throw run;
    return run;
  }

  const actions = {
    nothing() {},
    hide: page.hide,
    show: page.show,
    offline: () => (isOffline = true),
    online: () => ((isOffline = false), fire('online')),
    stop: () => ((isStopped = true), controls.stop()),
    throw: () => assert.fail(`${++throws}`),
    restart: () => actions.refresh({ restart: true }),
    refresh(options?) {
      const promise = controls.refresh(options);
      refreshes.add(promise);
      promise.catch(() => {}).then(() => refreshes.delete(promise));
    },
  };

  function onResult(result) {
    expect(!isStopped, 'a result after stop');
    const isCurrent = result === newest && !newest.signal.aborted;
    expect(isCurrent || result === newest.signal.reason, 'a stale result');
    expect(!newest.isDelivered, 'two results of one run');
    newest.isDelivered = true;
    actions[reactions.pop() ?? 'nothing']();
  }

  const options = { interval: 300, timeout: TIMEOUT, onValue: onResult, onError: onResult };
  const { controls, starts } = startPoll(task, options, page);
  for (const step of program)
    await (typeof step === 'number' ? page.advance(step) : actions[step]());

  const runsBefore = starts.length;
  page.show();
  await page.advance(4000);
  expect(isStopped || starts.length > runsBefore, 'it has stalled');
  actions.stop();
  expect(live === undefined || live.signal.aborted, 'a run that outlives stop');
  assert.deepEqual(page.pending(), []);
  await page.advance(5000);
  assert.deepEqual([faults, refreshes.size, reported.length], [[], 0, throws]);
}

describe('poll, whatever the order of events', () => {
  useGlobals(windowGlobals);

  it('has one run at a time, delivers nothing stale, goes on, and is silent after stop', async () => {
    const policies = fc.constantFrom('pause', 'freeze', 'throttle', 'run');
    const property = fc.asyncProperty(
      runs,
      steps,
      inCallbacks,
      policies,
      (plans, program, reactions, policy) => checkProgram(plans, program, [...reactions], policy),
    );
    await fc.assert(property, { seed: 15, numRuns: 400 });
  }).timeout(60_000);
});
