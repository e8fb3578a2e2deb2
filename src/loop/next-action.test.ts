import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { createPage } from '../background/page.js';
import { ruleOn } from '../background/policy.js';
import { nextAction } from './next-action.js';
import { createPlacement } from './placement.js';
import { createLoopState } from './state.js';

const NOW = 1000;

/** A timer is named by its place in its row, from 1, which is also its serial. */
const timer = (role, dueIn, fields = {}) => ({ role, dueIn, ...fields });
const timed = (dueIn, fields = {}) => timer('timed', dueIn, { delay: 100, ...fields });
const tick = (dueIn) => timer('everyFrame', dueIn, { kind: 'interval', delay: 16 });
const IMMEDIATE = timer('immediate', 0);
const SHORT = timer('short', 0);
const IDLE = timer('idle', 0);
const IN_GESTURE = { cancelGesture() {} };

const ANIMATING = { requestCount: 1, nextFrameAt: NOW + 10, giveUpAt: NOW + 70, shownSerial: 9 };
const RELEASED = { timed: NOW, everyFrame: NOW };
const PERIOD = { endsAt: NOW + 10, nextStartsAt: NOW + 20, lastSerial: 9 };
const WEBKIT = { waitForPaint() {} };
const ENGINE = { requestIdle() {} };

function createState({
  timers = [],
  settings,
  host,
  frames,
  turn,
  presence = 'foreground',
  ...rest
}) {
  const page = createPage({ background: 'pause', sleepThreshold: 'auto', ...settings });
  const state = createLoopState(
    { wallNow: () => NOW, openFrameTurns() {}, ...host },
    page.settings,
  );
  const { place } = createPlacement(state, (timer) => ruleOn(timer, { ...page, presence }));
  Object.assign(state.frames, frames);
  Object.assign(state, rest, { isInForeground: presence === 'foreground' });
  state.turn = turn && { source: 'task', startedAt: NOW, lastSerial: 9, hasRoom: true, ...turn };
  for (const { dueIn, cancelGesture, ...fields } of timers) {
    const made = { kind: 'timeout', delay: 0, traits: {}, serial: ++state.lastSerial, ...fields };
    place(Object.assign(made, { deadline: NOW + dueIn }), NOW);
    Object.assign(made, { cancelGesture });
  }
  return state;
}

/** Only what the action asks for, with times counted from now. */
function summarize(action) {
  if (action.type === 'fire') return { fire: action.timer.serial };
  return {
    ...(action.taskUse !== 'none' && { task: action.taskUse }),
    ...(action.taskUse === 'none' &&
      action.sleepUntil < Infinity && { sleep: action.sleepUntil - NOW }),
    ...(action.frameUse !== 'none' && { frame: action.frameUse }),
    ...(action.workerUntil < Infinity && { worker: action.workerUntil - NOW }),
    ...(action.needsIdlePeriod && { idlePeriod: true }),
  };
}

const TASK = { task: 'atOnce' };
const inTurn = (turn, ...timers) => ({ turn, timers, releasedUntil: RELEASED });

// prettier-ignore
const RULES = [
  ['asks for nothing with nothing pending', {}, {}],
  ['fires nothing outside a turn', { timers: [IMMEDIATE] }, TASK],
  ['sleeps until a lone deadline', { timers: [timed(30)] }, { sleep: 30 }],
  ['sleeps until the last deadline within tolerance', { timers: [timed(30), timed(38), timed(41)] }, { sleep: 38 }],
  ['wakes for a short timeout within that sleep', { timers: [timed(1), timed(9), timer('short', 4)] }, { sleep: 4 }],
  ['lets a due timer wait for its partner', { timers: [timed(-2), timed(6)] }, { sleep: 6 }],
  ['lets no released timer wait for a partner', { timers: [timed(-2), timed(6)], releasedUntil: RELEASED }, TASK],
  ['starts a brief sleep from a task', inTurn({ source: 'sleepTimer' }, timed(2)), TASK],
  ['sleeps briefly when it is in a task', inTurn({}, timed(2)), { sleep: 2 }],

  ['fires the earliest deadline', inTurn({}, SHORT, timed(-1)), { fire: 2 }],
  ['fires the older of two that tie', inTurn({}, timed(0), SHORT), { fire: 1 }],
  ['fires nothing early', inTurn({}, timer('short', 0.5)), { sleep: 0.5 }],
  ['leaves a timer that is newer than the turn to the next', inTurn({ lastSerial: 0 }, IMMEDIATE), TASK],
  ['lets no later timer pass one that has to wait', inTurn({ lastSerial: 1 }, timed(0), timed(-1)), TASK],
  ['fires nothing in a turn with no room', inTurn({ hasRoom: false }, IMMEDIATE), TASK],
  ['gives way after 4 ms', inTurn({ startedAt: NOW - 4 }, timed(-5)), TASK],
  ['fires a timed timer straight from the sleep timer', inTurn({ source: 'sleepTimer' }, timed(0)), { fire: 1 }],
  ['leaves several due timers to one task', inTurn({ source: 'sleepTimer' }, timed(0), timed(-1)), TASK],
  ['keeps a short timeout, and what follows it, out of a frame', inTurn({ source: 'frame' }, SHORT, timed(0)), TASK],
  ['lets a timer pass an immediate in a frame', inTurn({ source: 'frame' }, IMMEDIATE, timed(0)), { fire: 2 }],
  ['fires a waiting timer ahead of a short timeout', { turn: {}, timers: [timed(-1), SHORT] }, { fire: 1 }],
  ['lets an immediate pass a waiting timer', { turn: {}, timers: [timed(-1), IMMEDIATE] }, { fire: 2 }],
  ['lets a short timeout pass a tick that waits for its frame', { turn: {}, timers: [tick(-1), SHORT] }, { fire: 2 }],

  ['joins a frame within tolerance', { frames: ANIMATING, timers: [timed(5)] }, { frame: 'join', sleep: 15 }],
  ['joins no frame beyond tolerance', { frames: ANIMATING, timers: [timed(5, { delay: 40 })] }, { sleep: 5 }],
  ['joins no frame beyond the tolerance of a later timer', { frames: ANIMATING, timers: [timed(5), timed(7, { delay: 10 })] }, { sleep: 7 }],
  ['joins no frame before the deadline', { frames: ANIMATING, timers: [timed(11)] }, { sleep: 11 }],
  ['joins no frame before one has shown the task', { frames: { ...ANIMATING, shownSerial: 0 }, timers: [timed(5)] }, { sleep: 5 }],
  ['joins no frame after a late one', { frames: { ...ANIMATING, wasLate: true }, timers: [timed(5)] }, { sleep: 5 }],
  ['joins no frame that nobody requested', { frames: { ...ANIMATING, requestCount: 0 }, timers: [timed(5)] }, { sleep: 5 }],
  ['requests a frame for a locked interval', { timers: [tick(15)] }, { frame: 'request', sleep: 75 }],
  ['ticks by the sleep timer once frames are overdue', { frames: { ...ANIMATING, giveUpAt: NOW }, timers: [tick(15)] }, { frame: 'request', sleep: 15 }],
  ['requests no frame in a worker', { host: { openFrameTurns: undefined }, timers: [tick(15)] }, { sleep: 15 }],
  ['requests a frame within a numeric threshold', { settings: { sleepThreshold: 50 }, timers: [timed(50)] }, { frame: 'request', sleep: 75 }],
  ['sleeps beyond a numeric threshold', { settings: { sleepThreshold: 50 }, timers: [timed(51)] }, { sleep: 51 }],
  ['finishes a sleep that has come within the threshold', { settings: { sleepThreshold: 50 }, sleepsFor: NOW + 20, timers: [timed(20)] }, { sleep: 20 }],
  ['uses no frame with a threshold of 0', { settings: { sleepThreshold: 0 }, frames: ANIMATING, timers: [timed(5)] }, { sleep: 5 }],

  ['lets a paint go before the task of a new timer', { host: WEBKIT, ...inTurn({}, timed(-1), SHORT) }, { task: 'afterPaint' }],
  ['fires that timer once it is older than a wake-up', { host: WEBKIT, wokenSerial: 1, ...inTurn({}, timed(-1)) }, { fire: 1 }],
  ['fires it once a frame has shown its task', { host: WEBKIT, frames: { shownSerial: 1 }, ...inTurn({}, timed(-1)) }, { fire: 1 }],
  ['waits for no paint in a hidden page', { host: WEBKIT, presence: 'hidden', settings: { background: 'run' }, ...inTurn({}, timed(-1)) }, { fire: 1 }],
  ['holds up no earlier timeout for that paint', { host: WEBKIT, timers: [timer('short', -2), timed(-1)] }, TASK],

  ['does not wake for a held timer', { presence: 'hidden', timers: [timed(-5)] }, {}],
  ['fires a short timeout past a held timer', { presence: 'hidden', ...inTurn({}, timed(-5), SHORT) }, { fire: 2 }],
  ['uses the worker for a hidden page under run', { presence: 'hidden', settings: { background: 'run' }, timers: [timed(30)] }, { sleep: 30, worker: 30 }],
  ['uses no worker for a visible page', { settings: { background: 'run' }, timers: [timed(30)] }, { sleep: 30 }],
  ['wakes to check the wall clock', { timers: [timed(5000, { traits: { clock: 'wall' } })] }, { sleep: 900 }],

  ['leaves a timer that keeps a gesture to its own turn', inTurn({}, timed(0, IN_GESTURE), SHORT), { sleep: 1000 }],
  ['fires it in that turn', inTurn({ source: 'gesture' }, timed(0, IN_GESTURE)), { fire: 1 }],
  ['fires no other timer in that turn', inTurn({ source: 'gesture' }, timed(0)), TASK],
  ['fires it in any turn once the gesture is over', inTurn({}, timed(-1000, IN_GESTURE)), { fire: 1 }],

  ['asks the engine for an idle period', { host: ENGINE, timers: [IDLE] }, { idlePeriod: true }],
  ['asks for a task to start a period itself', { timers: [IDLE] }, TASK],
  ['fires an idle callback in a period', { idlePeriod: PERIOD, ...inTurn({}, IDLE) }, { fire: 1 }],
  ['fires a due timer before an idle callback', { idlePeriod: PERIOD, ...inTurn({}, IDLE, timed(0)) }, { fire: 2 }],
  ['fires no timer in an idle turn', { idlePeriod: PERIOD, ...inTurn({ source: 'idle' }, IDLE, timed(0)) }, TASK],
  ['fires no idle callback just before a deadline', { idlePeriod: PERIOD, ...inTurn({}, IDLE, timed(0.5)) }, { sleep: 0.5 }],
  ['leaves a newer idle callback to the next period', { idlePeriod: { ...PERIOD, lastSerial: 0 }, ...inTurn({}, IDLE) }, { sleep: 20 }],
];

describe('the next action', () => {
  for (const [rule, given, expected] of RULES) {
    it(rule, () => assert.deepEqual(summarize(nextAction(createState(given), NOW)), expected));
  }

  it('is decided without any change to the state', () => {
    for (const [rule, given] of RULES) {
      const state = createState(given);
      const before = inspect(state, { depth: null });
      nextAction(state, NOW);
      assert.equal(inspect(state, { depth: null }), before, rule);
    }
  });
});
