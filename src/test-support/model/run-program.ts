/* Plays a program on the real runtime, and tells the judge all that happens. */
import assert from 'node:assert/strict';
import { advanceBrowser } from '../../testing/advance.js';
import { createVirtualBrowser } from '../../testing/virtual-browser.js';
import { createPage } from '../page.js';
import { isShort, WAKE_EVERY } from './contract.js';
import { createJudge } from './judge.js';

/** Nested repeats multiply, so a program stops setting timers here. */
const MAX_TIMERS = 80;
/** More tasks than this at one instant are a loop that spins. */
const MAX_TASKS_AT_ONCE = 2000;
const CROWD = 40;
const DRAIN_STEP = 500;
/** Long enough for the last frame, and for tasks that have nothing left to do. */
const SETTLING_TIME = 50;

const FUNCTIONS = {
  timeout: ['setTimeout', 'clearTimeout'],
  interval: ['setInterval', 'clearInterval'],
  schedule: ['schedule', 'clearTimeout'],
  immediate: ['setImmediate', 'clearImmediate'],
  frame: ['requestAnimationFrame', 'cancelAnimationFrame'],
  idle: ['requestIdleCallback', 'cancelIdleCallback'],
};

/** As in Node, each period counts from the tick before it, however late that was. */
function driftIntervals(host): void {
  const { setTimeout, clearTimeout } = host;
  const timeouts = new Map();
  host.setInterval = (callback, delay) => {
    const start = () => setTimeout(tick, Math.max(delay, 1));
    const handle = start();
    function tick() {
      timeouts.set(handle, start());
      callback();
    }
    return handle;
  };
  host.clearInterval = (handle) => clearTimeout(timeouts.get(handle) ?? handle);
}

export async function runProgram(kind, background, program): Promise<void> {
  const { refreshRate, sleepThreshold, tolerance, grace } = program;
  const settings = { background, sleepThreshold, tolerance, grace, wakeEvery: WAKE_EVERY };
  const browser = createVirtualBrowser(refreshRate);
  browser.host.kind = kind;
  if (kind === 'foreign') driftIntervals(browser.host);
  const page = createPage(settings, browser);
  const judge = createJudge(
    { ...settings, kind, refreshRate },
    () => browser.time,
    () => browser.nesting > 5,
  );
  const { world, owed } = judge;
  const scopes = [undefined, program.scopePolicy].map((background) => ({
    timers: page.createScope({ background }),
    background,
    isPaused: false,
    isDisposed: false,
  }));
  const made = [];
  const thrown = [];
  const reported = [];
  let endKeepAwake;

  // These count as pending, and never fire.
  const crowd = page.createScope({ label: 'crowd' });
  crowd.pause();
  for (let left = program.isCrowded ? CROWD : 0; left > 0; left--)
    crowd.setTimeout(assert.fail, 1e9);

  function cancel(id: number) {
    owed.delete(id);
    page[made[id].clear](made[id].handle);
  }

  /** An interval cancels itself in its last call. Any other timer sets itself again until then. */
  function set(request, chain = 0, callsLeft = request.calls) {
    const id = made.length;
    if (id >= MAX_TIMERS) return;
    const { type, delay, repeat, background, clock, tolerance } = request;
    const scope = scopes[request.scope];
    const timer = {
      id,
      kind: type === 'schedule' ? (repeat ? 'interval' : 'timeout') : type,
      delay,
      clampedDelay: browser.nesting > 5 ? Math.max(delay, 4) : delay,
      background: background ?? scope?.background,
      isWall: clock === 'wall',
      tolerance,
      scope,
      chain,
    };

    function callback() {
      judge.call(id);
      const nextChain = isShort(timer) ? chain + 1 : 0;
      callsLeft--;
      if (timer.kind === 'interval' && callsLeft <= 0) cancel(id);
      if (timer.kind !== 'interval' && callsLeft > 0) set(request, nextChain, callsLeft);
      for (const action of request.body) perform(action, nextChain);
      if (!request.throws) return;
      thrown.push(new Error(`Thrown by timer ${id}`));
      throw thrown.at(-1);
    }

    const [start, clear] = FUNCTIONS[type];
    const options = {
      schedule: { delay, repeat, background, clock, tolerance },
      idle: { timeout: delay },
    };
    if (!scope?.isDisposed) judge.set(timer);
    made[id] = { clear, handle: (scope?.timers ?? page)[start](callback, options[type] ?? delay) };
  }

  const effects = {
    advance: ({ ms }) => advance(ms),
    cancel: ({ back }) => made.length && cancel(Math.max(made.length - 1 - back, 0)),
    block: ({ ms }) => judge.block(() => page.block(ms)),
    scope({ scope: index, call }) {
      const scope = scopes[index];
      judge.change();
      scope.isDisposed ||= call === 'dispose';
      scope.isPaused = call === 'pause';
      for (const timer of owed.values()) {
        if (timer.scope !== scope) continue;
        timer.overdueAt = undefined;
        if (scope.isDisposed) owed.delete(timer.id);
      }
      scope.timers[call]();
    },
    enter({ isEntered }) {
      judge.change({ isEntered });
      if (isEntered) page.enterBackground();
      else page.leaveBackground();
    },
    keepAwake({ background }) {
      judge.change({ awake: background });
      endKeepAwake?.();
      endKeepAwake = background && page.keepAwake({ background });
    },
    page({ isHidden }) {
      judge.change({ isHidden, isCached: false });
      browser.setPageState(isHidden ? 'hidden' : 'visible');
    },
    async cache({ ms }) {
      // Only a browser has a back/forward cache.
      if (kind === 'foreign') return;
      judge.change({ isCached: true });
      browser.setPageState('cached');
      await advance(ms);
      effects.page(world);
    },
    systemSleep({ ms }) {
      judge.sleepSystem(ms);
      browser.timeAsleep += ms;
      browser.setPageState();
    },
    refresh({ refreshRate }) {
      judge.change({ refreshRate });
      browser.refreshRate = refreshRate;
    },
  };

  const perform = (action, chain?) => (effects[action.type] ?? set)(action, chain);
  const assertNoFault = () => assert.ok(!judge.faults.length, judge.faults[0]);

  async function advance(ms: number) {
    let instant;
    let tasksAtOnce = 0;
    function beforeTask() {
      tasksAtOnce = browser.time === instant ? tasksAtOnce + 1 : 0;
      instant = browser.time;
      assert.ok(tasksAtOnce < MAX_TASKS_AT_ONCE, `The loop spins at ${instant} ms.`);
      assertNoFault();
    }
    await advanceBrowser(browser, ms, (error) => reported.push(error), beforeTask);
    judge.checkNoneLate();
    const pending = page.pending().filter(({ scope }) => scope !== 'crowd');
    assertNoFault();
    assert.deepEqual(
      pending.map(({ handle }) => handle),
      [...owed.keys()].map((id) => made[id].handle),
      'The pending timers are not those that are owed.',
    );
    [...owed.keys()].forEach((id, index) => judge.checkPending(id, pending[index]));
    assertNoFault();
  }

  for (const step of program.steps) {
    const result = perform(step);
    // Steps with no advance between them are one task, with no microtask between them.
    if (result instanceof Promise) await result;
  }

  // Only what holds a timer is undone, since a needless event could revive a stalled loop.
  do {
    await advance(DRAIN_STEP);
    if (world.isHidden) effects.page({ isHidden: false });
    if (world.isEntered) effects.enter({ isEntered: false });
    if (!world.refreshRate) effects.refresh({ refreshRate: 60 });
    scopes.forEach(({ isPaused }, scope) => isPaused && effects.scope({ scope, call: 'resume' }));
  } while (owed.size);
  crowd.dispose();
  await advance(SETTLING_TIME);
  assert.equal(browser.agenda.size, 0, "Something is left on the browser's agenda.");
  assert.deepEqual(reported, thrown, 'Each throw must be reported once.');
}
