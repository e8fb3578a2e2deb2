/*
 * A timer's life: it is started, waits, rings, and fires or waits again, until it ends. It waits on
 * a native timer of its own unless it has a reason to be in the queue, so that the browser decides
 * its order among other tasks, as it would without us.
 */
import { policyInForce, releaseTime } from '../background/policy.js';
import { noteSet, startRun } from '../background/runs.js';
import { Math, realm, Reflect } from '../host/builtins.js';
import { nextOnGrid, ROUNDING } from '../host/clock.js';
import { currentZone } from '../host/zone.js';
import { USUAL_FRAME } from '../loop/frame-loop.js';
import { currentDeadline, restartCountdown } from './countdown.js';
import { emit } from './events.js';
import { keepHandleInUse, startNative, stopNative, wasClearedNatively } from './native-timer.js';
import { ticksEveryFrame, toleranceInQueue } from './queue-reasons.js';
import type { BackgroundPolicy } from './settings.js';
import { addToTable, removeFromTable } from './table.js';
import { hasDeadline, SHORT_DELAY } from './kinds.js';
import type { Timer, TimerRequest, Traits } from './timer.js';
import type { Timing } from './timing.js';

const NO_TRAITS: Traits = {};
/** For a native handle that is no number, such as that of Node's immediates. */
const FIRST_OWN_HANDLE = 1e9;
/** No event reports a system sleep. Looking this often leaves room to fire within a second of it. */
const WALL_CHECK_INTERVAL = 900;

export function startTimer(timing: Timing, request: TimerRequest): Timer {
  const { kind, callback, args = [], delay = 0, traits = NO_TRAITS, site, onCancel } = request;
  const now = timing.clock.now();
  const timer: Timer = {
    timing,
    kind,
    callback,
    args,
    delay,
    traits,
    serial: ++timing.lastSerial,
    setAt: now,
    zone: currentZone(),
    handle: 0,
    deadline: now + delay,
    hasEnded: false,
    onCancel,
    nativeHandle: undefined,
    nativeKind: undefined,
    ringsAt: NaN,
    dueAt: NaN,
  };
  // Each public function makes the error itself, so in every engine just its first frame is ours.
  if (site) timer.origin = site.stack?.replace(/^(Error\n)?.*\n?/, '');
  if (timing.page.presence !== 'foreground') noteSet(timer);
  // Every timer starts on a native one, which gives it a handle from the browser's own counter.
  startNative(timer, now, ring);
  timer.handle = +(timer.nativeHandle as number) || FIRST_OWN_HANDLE + timer.serial;
  // A test's stand-in for a native function may have called back at once.
  if (timer.hasEnded) return timer;
  addToTable(timer);
  if (traits.scope?.status === 'disposed') cancelTimer(timer);
  else wait(timer, now);
  emit('set', timing, timer);
  return timer;
}

/** Has the timer wait in the way that its policy asks for. One that does so already is left alone. */
export function wait(timer: Timer, now: number): void {
  const { host, page, queue } = timer.timing;
  timer.deadline = currentDeadline(timer, now);
  const policy = policyInForce(timer, page);
  const dueAt = releaseTime(timer, policy, page);
  restartCountdown(timer, now, policy === 'freeze');
  if (dueAt > timer.deadline) timer.heldDeadline = timer.deadline;
  // One that waits only for its task would lose its turn.
  if (queue.isDue(timer) && dueAt === timer.dueAt) return;

  queue.remove(timer);
  if (hasDeadline(timer) && host.kind === 'foreign') {
    // Its native timer stays set, and only a wait that ends sooner needs the queue.
    const ringsInTime = timer.nativeKind && timer.ringsAt <= dueAt + ROUNDING;
    if (!ringsInTime && dueAt < Infinity) queue.add(timer, dueAt);
  } else if (dueAt === Infinity || (hasDeadline(timer) && joinQueue(timer, policy, dueAt, now))) {
    stopNative(timer);
  } else if (!timer.nativeKind || timer.ringsAt > dueAt + ROUNDING) {
    stopNative(timer);
    startNative(timer, now, ring);
  }
  if (timer.wallLead !== undefined && dueAt < Infinity) watchWallClock(timer, policy, now);
}

/** Puts the timer in the queue if it has a reason to be there, and says whether it did. */
function joinQueue(timer: Timer, policy: BackgroundPolicy, dueAt: number, now: number): boolean {
  const { page, queue } = timer.timing;
  if (policy === 'doze' || (policy !== 'native' && page.presence === 'hidden')) {
    queue.add(timer, dueAt, 0, policy === 'run' ? 'worker' : undefined);
  } else if (ticksEveryFrame(timer)) {
    // The sleep timer takes over if a frame is missed, and keeps the pace if frames have stopped.
    queue.add(timer, queue.frames.isStalled(now) ? dueAt : dueAt + USUAL_FRAME, 0, 'everyFrame');
  } else {
    const tolerance = toleranceInQueue(timer, now);
    if (tolerance === undefined) return false;
    queue.add(timer, dueAt, tolerance);
  }
  return true;
}

/** Has the queue wake the timer early, to see whether the computer has slept. All do so together. */
function watchWallClock(timer: Timer, policy: BackgroundPolicy, now: number): void {
  const { host, page, queue } = timer.timing;
  const isWatched = page.presence === 'foreground' || policy === 'throttle' || policy === 'run';
  const checkAt = nextOnGrid(0, WALL_CHECK_INTERVAL, now);
  // A virtual host tells of each sleep.
  if (!isWatched || host.kind === 'virtual' || checkAt >= timer.deadline) return;
  queue.remove(timer);
  queue.add(timer, checkAt, 0, policy === 'run' && host.kind === 'browser' ? 'worker' : undefined);
}

/** What every native timer calls. */
function ring(timer: Timer, argument?: unknown): void {
  const { timing, ringsAt, kind, delay } = timer;
  const { clock, page, queue } = timing;
  // Another polyfill may lack its cancel function.
  if (timer.hasEnded) return;
  if (timer.nativeKind !== 'interval') timer.nativeKind = undefined;
  if (kind === 'animationFrame') queue.frames.noteFrame(argument as number);
  if (!hasDeadline(timer)) return fire(timer, kind === 'immediate' ? timer.args : [argument]);

  if (!timer.nativeKind) clock.reach(ringsAt);
  const now = clock.now();
  if (timer.nativeKind) {
    timer.rangAt = ringsAt;
    // A hidden page's ticks are late, and that must not move the phase of one that joins the queue.
    const isPunctual = page.presence !== 'hidden' || delay === 0;
    timer.ringsAt = isPunctual ? now + delay : nextOnGrid(ringsAt, delay, now);
  }
  emit('wake', timing);
  if (!mayFire(timer, Math.max(ringsAt, now))) return;
  if (delay <= SHORT_DELAY || !queue.takeIfBehind(timer)) fire(timer, timer.args);
}

/** What the queue calls. */
export function onDue(timer: Timer, dueAt: number): void {
  if (wasClearedNatively(timer)) endTimer(timer);
  else if (mayFire(timer, dueAt)) fire(timer, timer.args);
}

/** Asks the policy about a timer that has waited until `time`. If it may not fire, it waits again. */
function mayFire(timer: Timer, time: number): boolean {
  const { clock, page } = timer.timing;
  const dueAt = releaseTime(timer, policyInForce(timer, page), page);
  if (dueAt <= time + ROUNDING) return true;
  const now = clock.now();
  keepHandleInUse(timer, now);
  wait(timer, now);
  return false;
}

/** The callback comes last, so that a throw finds everything in order and is reported natively. */
function fire(timer: Timer, args: readonly unknown[]): void {
  const { timing, callback, kind, zone } = timer;
  emit('fire', timing, timer);
  if (timing.page.presence !== 'foreground') startRun(timer);
  if (kind === 'interval') waitForNextTick(timer, timing.clock.now());
  else endTimer(timer);
  const self = hasDeadline(timer) ? realm : undefined;
  if (zone === currentZone()) Reflect.apply(callback, self, args);
  else zone!.runGuarded(callback, self, args);
}

function waitForNextTick(timer: Timer, now: number): void {
  const { deadline, delay, nativeKind, rangAt, ringsAt, setAt, timing, traits } = timer;
  const period = Math.max(delay, SHORT_DELAY);
  const isInStepWithNative = nativeKind === 'interval' && Math.abs(rangAt! - deadline) < ROUNDING;
  // After a tick that was held, the next one of the old phase could follow at once.
  const phase = timer.heldDeadline === deadline && !traits.repeat ? now : deadline;
  // An interval that ticks in every frame can be early, and must not run ahead of the clock.
  timer.deadline = isInStepWithNative
    ? ringsAt
    : Math.min(nextOnGrid(phase, period, now), now + period);
  restartCountdown(timer, now, false);
  // A plain interval that has stayed on its native timer after its first tick has nowhere to move.
  const isSettled = isInStepWithNative && deadline > setAt + delay && !traits.repeat;
  if (!isSettled || timing.page.presence !== 'foreground') wait(timer, now);
}

/** Takes the timer out for good. */
export function endTimer(timer: Timer): void {
  timer.hasEnded = true;
  stopNative(timer);
  timer.timing.queue.remove(timer);
  removeFromTable(timer);
  timer.record?.timers.delete(timer);
  timer.onEnd?.();
}

export function cancelTimer(timer: Timer): void {
  if (timer.hasEnded) return;
  emit('cancel', timer.timing, timer);
  endTimer(timer);
  timer.onCancel?.();
}
