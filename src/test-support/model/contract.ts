/* What the contract says of one timer, given the state of the page. */

/** More than any floating-point error, and less than any browser's clock can show. */
export const ROUNDING = 1e-4;

const THROTTLED_WAKE_UP = 1000;
const STOPPED_FRAMES_DELAY = 100;
/** Native delays are whole milliseconds. */
const NATIVE_ROUNDING = 1;
/** A page that keeps dropping frames has longer frames than its display. */
const BLOCKS_THAT_SLOW_FRAMES = 5;
/** Longer than an idle period and the wait for a frame that never comes. */
export const LONGEST_IDLE_WAIT = 150;

export interface World {
  state: 'visible' | 'hidden' | 'cached';
  isEntered: boolean;
  /** When the page last left the foreground. */
  leftAt: number;
  background: string;
  grace: number;
  /** The policies of the `keepAwake` calls that have not ended. */
  tasks: string[];
  refreshRate: number;
  sleepThreshold: 'auto' | number;
  tolerance: number | undefined;
  isVirtual: boolean;
  /** Of the rates so far, because a measured rate lags behind the display's. */
  longestFrame: number;
  shortestFrame: number;
  haveFramesStopped: boolean;
  /** How often the thread has been blocked. */
  blocks: number;
}

export interface Expected {
  readonly id: number;
  readonly kind: 'timeout' | 'interval' | 'immediate' | 'frame' | 'idle';
  /** Unset if it follows the page. */
  readonly ownPolicy: string | undefined;
  /** For one that was set in the background. */
  readonly graceStart: number | undefined;
  readonly scope: { isPaused: boolean } | undefined;
  readonly isWall: boolean;
  readonly tolerance: number | undefined;
  /** An immediate, or a short timeout that is not deep in a chain. */
  readonly ignoresPolicy: boolean;
  readonly delay: number;
  /** The first delay, after HTML's clamp. */
  readonly wait: number;
  /** It moves with the deadline, so that the briefest pause ends a tie with a timer that ran on. */
  setAt: number;
  /** A pause does not move it. */
  madeAt: number;
  /** HTML's nesting level inside the next call. */
  level: number;
  /** The deadline lies between these. They differ only for an interval that frames pace. */
  earliest: number;
  latest: number;
  ticks: number;
}

export const isBackground = (world: World) => world.state !== 'visible' || world.isEntered;
const followsPolicy = (timer: Expected, world: World) =>
  isBackground(world) && !timer.ignoresPolicy;

/** For the tick that is due at `deadline`. */
function policyOf(timer: Expected, world: World, deadline = timer.latest): string {
  if (timer.ownPolicy) return timer.ownPolicy;
  if ([world.background, ...world.tasks].includes('run')) return 'run';
  if (world.tasks.length) return 'throttle';
  const graceEnd = Math.max(timer.graceStart ?? 0, world.leftAt) + world.grace;
  const isInGrace = world.background === 'pause' && world.grace > 0 && deadline < graceEnd;
  return isInGrace ? 'throttle' : world.background;
}

/** Whether it may be held. Where its deadline is a range, a grace may end inside that. */
export function isHeld(timer: Expected, world: World, deadline = timer.latest): boolean {
  if (world.state === 'cached' || timer.scope?.isPaused) return true;
  if (timer.kind === 'frame') return isBackground(world) || !world.refreshRate;
  const policy = policyOf(timer, world, deadline);
  return followsPolicy(timer, world) && !['throttle', 'run'].includes(policy);
}

/** Its time and order are the engine's, or those of `doze`. It must still run once, and not early. */
export function isLeftToEngine(timer: Expected, world: World): boolean {
  if (world.state === 'cached' || timer.scope?.isPaused || timer.kind === 'frame') return false;
  const waitsForTime = !timer.ignoresPolicy || timer.delay > 0;
  return (
    isBackground(world) &&
    waitsForTime &&
    ['doze', 'native', 'auto'].includes(policyOf(timer, world))
  );
}

/** An idle callback is due as soon as it is set. */
export const isSurelyHeld = (timer: Expected, world: World) =>
  !isLeftToEngine(timer, world) &&
  isHeld(timer, world, timer.kind === 'idle' ? timer.setAt : timer.earliest);

export function countsDown(timer: Expected, world: World): boolean {
  if (timer.scope?.isPaused) return false;
  if (followsPolicy(timer, world) && policyOf(timer, world) === 'freeze') return false;
  return world.state !== 'cached' || timer.isWall;
}

const hasDeadline = ({ kind }: Expected) => kind === 'timeout' || kind === 'interval';
const periodOf = (timer: Expected) => Math.max(timer.delay, timer.level > 5 ? 4 : 1);

export const isShort = ({ kind, delay }: Expected) => kind === 'timeout' && delay <= 4;

export function toleranceOf(timer: Expected, world: World): number {
  if (!hasDeadline(timer) || isShort(timer)) return 0;
  const share = timer.tolerance ?? world.tolerance;
  if (share !== undefined) return timer.delay * share;
  if (world.isVirtual || world.sleepThreshold !== 'auto') return 0;
  return Math.min(timer.delay / 10, world.longestFrame);
}

/** Whether `timer` can wait for `partner`, whose deadline has not passed, within its tolerance. */
export function mayWaitFor(timer: Expected, partner: Expected, now: number, world: World): boolean {
  if (partner === timer || !hasDeadline(partner) || isSurelyHeld(partner, world)) return false;
  // A partner that dozes is due at a wake-up, which is past its deadline.
  if (isLeftToEngine(partner, world)) return true;
  const limit = timer.latest + toleranceOf(timer, world);
  // A hidden page may throttle the wake-up that they share.
  const sharedUntil =
    partner.latest + (world.state === 'hidden' ? allowedLateness(timer, world) : 0);
  return sharedUntil >= now - ROUNDING && partner.earliest <= limit + ROUNDING;
}

function isPacedByFrames(timer: Expected, world: World): boolean {
  if (timer.kind !== 'interval' || world.sleepThreshold === 0) return false;
  const frame = world.blocks < BLOCKS_THAT_SLOW_FRAMES ? world.longestFrame : STOPPED_FRAMES_DELAY;
  const shortest = world.sleepThreshold === 'auto' ? world.shortestFrame * 0.9 : 0;
  return periodOf(timer) >= shortest - ROUNDING && periodOf(timer) <= frame * 1.1;
}

/** Whether frames may be requested for the sake of this timeout or interval. */
export function justifiesFrames(timer: Expected, world: World): boolean {
  if (timer.earliest !== timer.latest) return true;
  return hasDeadline(timer) && world.sleepThreshold !== 'auto' && world.sleepThreshold > 0;
}

/** How long a timer that is due and not held may wait on an undisturbed page, with no tolerance. */
export function allowedLateness(timer: Expected, world: World): number {
  if (timer.kind === 'immediate') return 0;
  if (world.state === 'hidden' && policyOf(timer, world) !== 'run') {
    return THROTTLED_WAKE_UP + NATIVE_ROUNDING;
  }
  if (timer.kind === 'frame') return world.longestFrame;
  if (timer.ignoresPolicy || isBackground(world) || !world.sleepThreshold) return NATIVE_ROUNDING;
  if (world.sleepThreshold === 'auto' && !justifiesFrames(timer, world)) {
    return NATIVE_ROUNDING;
  }
  return world.haveFramesStopped ? STOPPED_FRAMES_DELAY : world.longestFrame + NATIVE_ROUNDING;
}

/** A pause, or another policy, lets later immediates, frames and idle callbacks pass. */
const sharesQueue = (first: Expected, second: Expected) =>
  first.scope === second.scope && !(first.kind === 'frame' && first.scope);

/** Whether `first` has to run before `second`, when both could run. */
export function mustPrecede(first: Expected, second: Expected): boolean {
  const isOlder = first.id < second.id;
  if (!hasDeadline(first) || !hasDeadline(second))
    return first.kind === second.kind && isOlder && sharesQueue(first, second);
  // An interval that is limited to one tick a frame lets others pass while it waits for one.
  if (first.earliest !== first.latest) return false;
  const lead = second.earliest - first.latest;
  if (lead > ROUNDING) return true;
  // Only equal delays from one moment, or on one clock, are sure to tie. Others may truly differ.
  const sharesClock =
    first.ownPolicy === second.ownPolicy &&
    first.isWall === second.isWall &&
    first.scope === second.scope;
  const sharesStart = first.madeAt === second.madeAt && first.setAt === second.setAt;
  if (!sharesClock && !sharesStart) return false;
  const isTie = lead > -ROUNDING && first.wait === second.wait && !first.ticks && !second.ticks;
  return isTie && isOlder;
}

/** Moves an interval that ticks at `now` on to its next deadline. */
export function expectNextTick(timer: Expected, now: number, world: World): void {
  const period = periodOf(timer);
  if (isPacedByFrames(timer, world) || timer.earliest !== timer.latest) {
    timer.earliest = Math.max(timer.earliest + period * 0.9, now + 2 * ROUNDING);
    timer.latest = now + Math.max(period, world.longestFrame) + NATIVE_ROUNDING;
  } else {
    const passed = Math.floor((now + ROUNDING - timer.latest) / period);
    timer.earliest = timer.latest += (passed + 1) * period;
  }
  timer.ticks++;
  if (timer.level) timer.level++;
}
