/* Plays a program on the real runtime, and tells the reference all that happens. */
import assert from 'node:assert/strict';
import { createScope, keepAwake } from '../../index.js';
import { createCore, createRuntimeOn } from '../../runtime.js';
import { advanceBrowser } from '../../testing/advance.js';
import { createVirtualBrowser } from '../../testing/virtual-browser.js';
import { addIdlePeriods, addPaintWait } from '../engine.js';
import { createReference } from './reference.js';
import { watchWakeUps } from './watch-wake-ups.js';

/** Nested repeats multiply, so a program stops setting timers here. */
const MAX_TIMERS = 150;
/** More tasks than this at one instant are a loop that spins. */
const MAX_TASKS_AT_ONCE = 2000;
const DEBOUNCE_ROUNDS = 12;
const DRAIN_STEP = 250;
const MAX_DRAIN = 600_000;

export async function runProgram(background, program): Promise<void> {
  const {
    refreshRate,
    sleepThreshold,
    tolerance,
    isVirtual,
    idlePeriod,
    startsHidden,
    grace,
    steps,
  } = program;
  const browser = createVirtualBrowser(refreshRate);
  browser.host.isVirtual = isVirtual;
  if (!isVirtual && idlePeriod === undefined) addPaintWait(browser.host);
  const engine = idlePeriod && addIdlePeriods(browser, idlePeriod);
  const state = startsHidden ? 'hidden' : 'visible';
  browser.setPageState(state);
  const settings = { background, sleepThreshold, tolerance, grace, wakeEvery: 1500 };
  const core = createCore(browser.host, settings, []);
  const runtime = createRuntimeOn({ core });
  const reference = createReference(background, () => browser.time);
  reference.disturb({ state, refreshRate, sleepThreshold, tolerance, isVirtual, grace });
  const wakeUps = watchWakeUps(browser, reference);
  const scopes = [undefined, program.scopePolicy].map((background) => ({
    functions: createScope({ runtime, background }),
    background,
    isPaused: false,
    isDisposed: false,
  }));
  const tasks = [];
  const made = [];
  const thrown = [];
  const reported = [];

  function open(request, callback) {
    const { type, delay, repeat, background, clock, tolerance } = request;
    const timers = scopes[request.scope]?.functions ?? runtime;
    if (type === 'timeout') return [timers.setTimeout(callback, delay), 'clearTimeout'];
    if (type === 'interval') return [timers.setInterval(callback, delay), 'clearInterval'];
    if (type === 'immediate') return [timers.setImmediate(callback), 'clearImmediate'];
    if (type === 'frame') return [timers.requestAnimationFrame(callback), 'cancelAnimationFrame'];
    if (type === 'idle') {
      return [timers.requestIdleCallback(callback, { timeout: delay }), 'cancelIdleCallback'];
    }
    const options = { delay, repeat, background, clock, tolerance };
    return [timers.schedule(callback, options), 'clearTimeout'];
  }

  function cancel(id: number) {
    const [handle, method] = made[id];
    reference.cancel(id);
    runtime[method](handle);
  }

  /** An interval cancels itself in its last call. Any other timer sets itself again until then. */
  function set(request, parent, callsLeft = request.calls) {
    const id = made.length;
    if (id >= MAX_TIMERS) return;
    const scheduled = request.repeat ? 'interval' : 'timeout';
    const kind = request.type === 'schedule' ? scheduled : request.type;
    const scope = scopes[request.scope];
    reference.set(id, kind, request, parent, scope);
    const checkCall = wakeUps.noteTimer(id);
    made[id] = open(request, (deadline) => {
      checkCall();
      const inherited = reference.call(id, deadline?.didTimeout);
      wakeUps.noteActivity();
      callsLeft--;
      if (kind === 'interval' && callsLeft <= 0) cancel(id);
      if (kind !== 'interval' && callsLeft > 0) set(request, inherited, callsLeft);
      for (const action of request.body) perform(action, inherited);
      if (!request.throws) return;
      thrown.push(new Error(`Thrown by timer ${id}`));
      throw thrown.at(-1);
    });
    if (scope?.isDisposed) reference.cancel(id);
  }

  const effects = {
    cancel: ({ back }) => made.length && cancel(Math.max(made.length - 1 - back, 0)),
    block({ ms }) {
      browser.time += ms;
      reference.disturb({ blocks: reference.world.blocks + 1 });
    },
    scope({ scope: index, call }) {
      const scope = scopes[index];
      reference.disturb();
      scope.isDisposed ||= call === 'dispose';
      scope.isPaused = call === 'pause';
      for (const timer of reference.owed.values()) {
        if (timer.scope === scope && scope.isDisposed) reference.cancel(timer.id);
      }
      scope.functions[call]();
    },
    enter({ isEntered }) {
      reference.disturb({ isEntered });
      if (isEntered) runtime.enterBackground();
      else runtime.leaveBackground();
    },
    settings({ sleepThreshold, tolerance }) {
      reference.disturb({ sleepThreshold, tolerance });
      Object.assign(settings, { sleepThreshold, tolerance });
      core.background.applySettings();
    },
    policy({ background, grace }) {
      reference.disturb({ background, grace });
      Object.assign(settings, { background, grace });
      core.background.applySettings();
    },
    keepAwake({ background }) {
      reference.disturb({ tasks: [...reference.world.tasks, background] });
      tasks.push(keepAwake({ runtime, background }));
    },
    endKeepAwake() {
      reference.disturb({ tasks: reference.world.tasks.slice(1) });
      tasks.shift()?.();
    },
    page({ state }) {
      reference.disturb({ state });
      if (engine) engine.isBusy = state !== 'visible';
      browser.setPageState(state);
    },
    systemSleep({ ms }) {
      reference.sleepSystem(ms);
      browser.timeAsleep += ms;
      browser.setPageState();
    },
    refresh({ refreshRate }) {
      reference.disturb({ refreshRate });
      browser.refreshRate = refreshRate;
    },
  };

  function perform(action, parent?) {
    (effects[action.type] ?? set)(action, parent);
    wakeUps.noteActivity();
  }

  async function advance(ms: number) {
    let instant;
    let tasksAtOnce = 0;
    function beforeTask() {
      tasksAtOnce = browser.time === instant ? tasksAtOnce + 1 : 0;
      instant = browser.time;
      assert.ok(tasksAtOnce < MAX_TASKS_AT_ONCE, `The loop spins at ${instant} ms.`);
      assert.ok(!reference.faults.length, reference.faults[0]);
    }
    await advanceBrowser(browser, ms, (error) => reported.push(error), beforeTask);
    wakeUps.endWait();
    reference.checkNothingOverdue();
    assert.ok(!reference.faults.length, reference.faults[0]);
    const owed = [...reference.owed.keys()].map((id) => made[id][0]);
    const pending = runtime.pending().map(({ handle }) => handle);
    assert.deepEqual(pending, owed, 'The pending timers are not those that are owed.');
  }

  async function debounce({ delay, gap, last, endsWithClear }) {
    for (let round = 0; round < DEBOUNCE_ROUNDS; round++) {
      if (round > 0) perform({ type: 'cancel', back: 0 });
      perform({ type: 'timeout', delay, calls: 1, body: [] });
      await advance(gap);
    }
    if (endsWithClear) perform({ type: 'cancel', back: 0 });
    perform(last);
  }

  for (const step of steps) {
    if (step.type === 'advance') await advance(step.ms);
    else if (step.type === 'debounce') await debounce(step);
    else perform(step);
  }

  // Only what holds a timer is undone, since a needless event could revive a stalled loop.
  await advance(DRAIN_STEP);
  const deadline = browser.time + MAX_DRAIN;
  while (reference.owed.size) {
    assert.ok(browser.time < deadline, `Timers ${[...reference.owed.keys()]} never ran.`);
    if (reference.world.state !== 'visible') effects.page({ state: 'visible' });
    scopes.forEach(({ isPaused }, scope) => isPaused && effects.scope({ scope, call: 'resume' }));
    if (reference.world.isEntered) effects.enter({ isEntered: false });
    if (!browser.refreshRate) effects.refresh({ refreshRate: 60 });
    await advance(DRAIN_STEP);
  }
  if (reference.world.state !== 'visible') effects.page({ state: 'visible' });
  if (!browser.refreshRate) effects.refresh({ refreshRate: 60 });
  await advance(2 * reference.world.longestFrame);
  assert.equal(browser.agenda.size, 0, 'The loop is not asleep.');
  assert.deepEqual(reported, thrown, 'Each throw must be reported once.');
}
