/* Keeps the timers that are owed a call, and notes each breach of the contract. */
import {
  allowedLateness,
  expectNextTick,
  hasDeadline,
  holdOf,
  isAnimation,
  isBackground,
  mayDoze,
  orderRule,
  ROUNDING,
} from './contract.js';

/** An interval that moves to a native timer has its delay rounded up, and counts on from there. */
const DRIFT = 1;

export function createJudge(settings, now: () => number, isNested: () => boolean) {
  const owed = new Map();
  const world = {
    ...settings,
    leftAt: 0,
    stalledUntil: 0,
    changedAt: 0,
    firstIdSinceChange: 0,
    hasKeptPace: settings.grace > 0 || ['throttle', 'run'].includes(settings.background),
    owedCount: () => owed.size,
  };
  const faults = [];
  let lastId = -1;
  let countedTo = 0;

  function check(isRight: boolean, timer, problem: string) {
    if (!isRight) faults.push(`At ${now()} ms, ${timer.kind} ${timer.id} ${problem}.`);
  }

  function moveDeadline(timer, ms: number, isSure = true) {
    if (!hasDeadline(timer)) return;
    if (isAnimation(timer)) timer.earliest = -Infinity;
    else if (isSure) timer.earliest += ms;
    timer.latest += ms;
    timer.moved = true;
  }

  function countDown() {
    for (const timer of owed.values()) {
      const { held, stops } = holdOf(timer, world);
      if (stops) moveDeadline(timer, now() - countedTo, held === 'yes');
    }
    countedTo = now();
  }

  function checkNoneLate() {
    countDown();
    for (const timer of owed.values()) {
      if (holdOf(timer, world).held !== 'no') continue;
      const limit = Math.max(timer.latest, world.changedAt) + allowedLateness(timer, world);
      if (now() > limit + ROUNDING) check(false, timer, `is late: its limit was ${limit} ms`);
    }
  }

  /** To be called before anything that may change when timers fire. */
  function change(changes = {}) {
    checkNoneLate();
    const isBlink = (world.isHidden || world.isCached) && now() - world.changedAt < 1;
    for (const timer of owed.values()) {
      timer.mayBeClamped ||= isNested() && timer.earliest < now() + 4;
      timer.hasBlinked ||= isBlink && timer.earliest < now() + 1;
      if (holdOf(timer, world).held !== 'no') timer.wasHeldAt = now();
      else if (timer.earliest <= now()) timer.wasDueAt = now();
      if (timer.latest < world.blockedUntil) timer.lateChanges = (timer.lateChanges ?? 0) + 1;
    }
    const held = [...owed.values()].filter((timer) => holdOf(timer, world).held === 'yes');
    const wasBackground = isBackground(world);
    if (!wasBackground) world.leftAt = now();
    const isAnyDue = [...owed.values()].some((timer) => timer.earliest <= now());
    if (!world.isHidden && isAnyDue) world.stalledUntil = now() + 1000;
    world.hasKeptPace ||= 'awake' in changes;
    Object.assign(world, changes, { changedAt: now(), firstIdSinceChange: lastId + 1 });
    // The task of one that is due may be on its way, and serve a held one that joins the queue.
    const isQueueBusy = [...owed.values()].some(({ wasDueAt }) => wasDueAt === now());
    if (!wasBackground || isBackground(world) || isQueueBusy) return;
    for (const timer of held) {
      if (timer.latest <= now() && !timer.scope?.isPaused) timer.overdueAt = now();
    }
  }

  return {
    world,
    owed,
    faults,
    checkNoneLate,
    change,

    set(timer) {
      countDown();
      const deadline = now() + (hasDeadline(timer) ? timer.delay : 0);
      const times = { setAt: now(), tickedAt: now(), earliest: deadline, latest: deadline };
      owed.set((lastId = timer.id), Object.assign(timer, times, { moved: false }));
    },

    call(id: number) {
      checkNoneLate();
      const timer = owed.get(id);
      if (!timer) return check(false, { kind: 'timer', id }, 'ran after it had ended');
      check(holdOf(timer, world).held !== 'yes', timer, 'ran while it was held');
      check(now() >= timer.earliest - ROUNDING, timer, `ran before ${timer.earliest} ms`);
      for (const other of owed.values()) {
        if (other === timer || holdOf(other, world).held !== 'no') continue;
        const rule = orderRule(other, timer, world);
        if (rule) check(false, timer, `ran before ${other.kind} ${other.id}, against ${rule}`);
      }
      if (timer.kind === 'interval') expectNextTick(timer, now(), world);
      else owed.delete(id);
    },

    /** The thread is busy for as long as `spend` takes, which makes nothing late. */
    block(spend: () => void) {
      checkNoneLate();
      spend();
      world.changedAt = world.blockedUntil = now();
    },

    sleepSystem(ms: number) {
      change();
      for (const timer of owed.values()) {
        const { held, stops } = holdOf(timer, world);
        if (!timer.isWall || (stops && held === 'yes')) continue;
        if (stops) timer.earliest -= ms;
        else moveDeadline(timer, -ms);
        timer.overdueAt = undefined;
      }
    },

    checkPending(id: number, { held, timeLeft }) {
      const timer = owed.get(id);
      const expected = holdOf(timer, world).held;
      // Once its deadline has moved, by as little as rounding, the clamp on a deep chain looks like a hold.
      const isClamped = timer.chain > 5 && timer.id < world.firstIdSinceChange;
      const isOpen = expected === 'maybe' || mayDoze(timer, world) || isClamped;
      check(isOpen || held === (expected === 'yes'), timer, `is listed with held: ${held}`);
      const [least, most] = [timer.earliest, timer.latest].map((at) => Math.max(at - now(), 0));
      // After a long task, we can only guess when the engine's own interval rings next.
      const isGuess = timer.kind === 'interval' && world.blockedUntil >= timer.setAt;
      const isInRange = timeLeft >= least - 3 * ROUNDING && (timeLeft <= most + DRIFT || isGuess);
      check(isInRange, timer, `is listed with ${timeLeft} ms left, not ${least} to ${most}`);
    },
  };
}
