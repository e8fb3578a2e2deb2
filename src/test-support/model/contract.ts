/*
 * What the manual promises of one timer, given the state of the page. It knows nothing of how a
 * timer waits. Where the manual leaves a choice, a deadline is a range, and a timer may be held.
 */

/** More than any floating-point error, and less than any browser's clock can show. */
export const ROUNDING = 0.01;
export const WAKE_EVERY = 1500;

const FRAME = 1000 / 60;
const THROTTLED_WAKE_UP = 1000;
const STOPPED_FRAMES_DELAY = 100;
const IDLE_PERIOD = 50;
/** A native delay is rounded up, has a margin of 1 ms, and may meet the nesting clamp twice. */
const NATIVE_SLACK = 10;
/** Among many nested timers, the queue's tasks may meet the clamp twice more. */
const QUEUE_SLACK = 8;

export const hasDeadline = ({ kind }) => kind === 'timeout' || kind === 'interval';
export const isShort = ({ kind, delay }) => kind === 'timeout' && delay <= 4;
export const isBackground = (world) => world.isHidden || world.isCached || world.isEntered;

/** An interval of one frame's length, at 60 or 120 Hz, ticks with the frames and not by the clock. */
export const isAnimation = ({ kind, delay }) => kind === 'interval' && [8, 16, 17].includes(delay);

function policyOf(timer, world) {
  return timer.background ?? world.awake ?? world.background;
}

/** `stops` says whether its countdown stops while it is held. */
export function holdOf(timer, world): { held: 'yes' | 'maybe' | 'no'; stops?: boolean } {
  const policy = policyOf(timer, world);
  const stops = policy === 'freeze';
  if (timer.scope?.isPaused) return { held: 'yes', stops: true };
  if (world.isCached) return { held: 'yes', stops: stops || !timer.isWall };
  if (timer.kind === 'frame' && isBackground(world)) return { held: 'yes' };
  if (timer.kind === 'frame' && !world.refreshRate) return { held: 'maybe' };
  if (!isBackground(world) || timer.kind === 'immediate') return { held: 'no' };
  if (policy !== 'pause' && !stops) return { held: 'no' };
  // Only a chain that has grown deep in the background follows the policy.
  if (isShort(timer)) return timer.chain > 5 ? { held: 'maybe', stops } : { held: 'no' };
  if (stops || timer.background || !world.grace) return { held: 'yes', stops };
  // The grace of a timer that is set in the background may start as late as that.
  if (timer.latest < world.leftAt + world.grace) return { held: 'no' };
  return {
    held: timer.earliest < Math.max(world.leftAt, timer.setAt) + world.grace ? 'maybe' : 'yes',
  };
}

/** This runtime sees no requests, and so cannot guess that a timer is routine. */
export const mayDoze = (timer, world) =>
  isBackground(world) && timer.background === 'doze' && hasDeadline(timer) && !isShort(timer);

function toleranceOf(timer, world) {
  if (isShort(timer) || world.isHidden) return 0;
  const share = timer.tolerance ?? world.tolerance;
  if (share !== undefined) return timer.delay * share;
  return world.kind === 'browser' ? Math.min(timer.delay / 10, FRAME) : 0;
}

/** How long a timer that is due and not held may wait, on a page where nothing changes. */
export function allowedLateness(timer, world): number {
  if (timer.kind === 'immediate') return 0;
  if (timer.kind === 'idle') return IDLE_PERIOD + NATIVE_SLACK;
  if (timer.kind === 'frame') return 1000 / world.refreshRate;
  let lateness = NATIVE_SLACK + QUEUE_SLACK + toleranceOf(timer, world);
  if (mayDoze(timer, world)) lateness += WAKE_EVERY;
  if (world.kind === 'foreign') {
    // It has no worker and no messages, so it may be clamped or throttled once more. An interval
    // whose countdown was stopped keeps its native timer, and may wait for that one's tick.
    if (timer.kind === 'interval' && timer.moved) lateness += timer.delay;
    return lateness + (world.isHidden ? 2 * THROTTLED_WAKE_UP : 4 * world.owedCount());
  }
  // If a timer was due as the page was hidden, the queue may first wait for a task that is throttled.
  const isByWorker = policyOf(timer, world) === 'run' && timer.earliest > world.stalledUntil;
  if (world.isHidden && !isByWorker) lateness += THROTTLED_WAKE_UP;
  if (isBackground(world) || isShort(timer)) return lateness;
  if (world.sleepThreshold > 0) return lateness + STOPPED_FRAMES_DELAY;
  return isAnimation(timer) ? lateness + FRAME : lateness;
}

/** The rule by which `first`, which is not held, has to run before `second`, if there is one. */
export function orderRule(first, second, world): string | undefined {
  const isOlder = first.id < second.id;
  if (!hasDeadline(first) || !hasDeadline(second)) {
    const sharesQueue = first.kind === second.kind && first.scope === second.scope;
    return isOlder && sharesQueue && first.kind !== 'idle' ? 'the order of requests' : undefined;
  }
  // A known limit: a change that is made in a deeply nested timer may give a timer that is due a
  // new native timer, which the browser clamps.
  if (first.mayBeClamped) return undefined;
  // Another: each change during long tasks may give an overdue one a new native timer.
  if (first.lateChanges > 2) return undefined;
  // No real page is hidden for less than a millisecond, the least delay that it can wait.
  if (first.hasBlinked) return undefined;
  // One that was due while the other was held has its turn already.
  if (second.wasDueAt <= first.wasHeldAt) return undefined;
  const lead = second.earliest - first.latest;
  if (lead < -ROUNDING || mayDoze(first, world) || mayDoze(second, world)) return undefined;
  // A grace is only for those that follow the page's policy.
  const sharesGrace = !world.grace || !first.background === !second.background;
  const sharesPolicy = policyOf(first, world) === policyOf(second, world) && sharesGrace;
  if (isBackground(world) && !sharesPolicy) return undefined;
  // A change may give it a new native timer, whose delay is rounded up. A browser has a margin for it.
  const isRounded = world.kind === 'virtual' && first.id < world.firstIdSinceChange && lead < 1;
  if (isRounded && !sharesPolicy) return undefined;

  const areTimeouts = first.kind === 'timeout' && second.kind === 'timeout';
  const isNoLonger = first.delay <= second.delay && first.clampedDelay <= second.clampedDelay;
  const sharesClock = ['scope', 'background', 'isWall'].every((key) => first[key] === second[key]);
  // Of two whose countdowns have been stopped for different times, the delays say nothing.
  const isComparable = sharesClock || (!first.moved && !second.moved);
  // A short timeout never waits, not even for a short one that a policy has clamped or held.
  const isPutOff =
    first.chain > Math.max(second.chain, 5) ||
    ((first.moved || first.chain > 5) && world.kind === 'foreign');
  if (isShort(second) && isPutOff) return undefined;
  // A short one that a policy has kept on pace leaves the queue when that ends, and may lose its turn.
  const hasOutlivedPolicy =
    world.hasKeptPace && (first.id < world.firstIdSinceChange || world.grace > 0);
  // So may a deep one that a hidden page had clamped, in a background that is entered by hand.
  const isStillClamped = world.hasKeptPace && world.isEntered && first.chain > 5;
  if (isShort(first) && (hasOutlivedPolicy || isStillClamped)) return undefined;
  if (areTimeouts && isOlder && isNoLonger && isComparable) return "HTML's order";

  // The shortest delays wait behind nothing, and an engine may clamp an interval of 0.
  if (second.delay <= 4 || (first.kind === 'interval' && first.delay === 0)) return undefined;
  // A wall-clock timer, or a moved one on a foreign host, waits natively and in the queue at once.
  if (
    isAnimation(first) ||
    first.isWall ||
    ((first.moved || second.moved) && world.kind === 'foreign')
  )
    return undefined;
  if (lead < ROUNDING || isBackground(world)) return undefined;
  if (first.overdueAt !== undefined && first.overdueAt === second.overdueAt) {
    return 'the order of deadlines on return';
  }
  const isSettled = Math.min(first.id, second.id) >= world.firstIdSinceChange;
  return areTimeouts && isSettled && lead > NATIVE_SLACK ? 'the order of deadlines' : undefined;
}

/** Moves an interval that ticks at `now` on to its next deadline. */
export function expectNextTick(timer, now: number, world): void {
  const period = Math.max(timer.delay, 4);
  const onPhase = timer.latest + period;
  // After a delay that is not ours, it may count from the late tick, as some engines do.
  const mayDrift = world.changedAt >= timer.tickedAt || isBackground(world) || onPhase <= now;
  const hasOwnPace = timer.delay > 4 && !isAnimation(timer) && !(world.sleepThreshold > 0);
  timer.latest = mayDrift || !hasOwnPace ? now + period : onPhase;
  // It makes up for no missed tick, though one can be held back until the next is due: by long
  // tasks, or on a hidden page that has no messages.
  const wasHidden = world.isHidden || world.changedAt >= timer.tickedAt;
  const isHeldBack =
    world.blockedUntil >= timer.tickedAt || (world.kind === 'foreign' && wasHidden);
  const soonest = isAnimation(timer) ? 0 : timer.earliest + timer.delay;
  const after = isHeldBack ? timer.tickedAt : now;
  timer.earliest = Math.max(soonest, timer.delay > 0 ? after + 2 * ROUNDING : now);
  timer.tickedAt = now;
  timer.overdueAt = undefined;
}
