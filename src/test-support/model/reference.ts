/*
 * The contract leaves room in when a callback runs, so the reference predicts no schedule. It keeps
 * a flat list of what is owed, and judges each call against all of it.
 */
import {
  allowedLateness,
  countsDown,
  expectNextTick,
  isBackground,
  isHeld,
  isLeftToEngine,
  isSurelyHeld,
  justifiesFrames,
  LONGEST_IDLE_WAIT,
  mayWaitFor,
  mustPrecede,
  ROUNDING,
  toleranceOf,
} from './contract.js';
import type { Expected, World } from './contract.js';

export function createReference(pagePolicy: string, now: () => number) {
  const owed = new Map<number, Expected>();
  const faults: string[] = [];
  const world: World = {
    state: 'visible',
    isEntered: false,
    leftAt: 0,
    background: pagePolicy,
    grace: 0,
    tasks: [],
    refreshRate: 60,
    sleepThreshold: 'auto',
    tolerance: undefined,
    isVirtual: true,
    shortestFrame: 1000 / 60,
    longestFrame: 1000 / 60,
    haveFramesStopped: false,
    blocks: 0,
  };
  let countedUntil = 0;
  let disturbedAt = 0;
  /** When a timer was last set, called or cancelled, or the page disturbed. */
  let activeAt = 0;

  function fault(timer: Expected, what: string) {
    faults.push(`At ${now()} ms, ${timer.kind} ${timer.id} (due at ${timer.latest}) ${what}.`);
  }

  function postpone(timer: Expected, ms: number) {
    timer.setAt += ms;
    timer.earliest += ms;
    timer.latest += ms;
  }

  function countTime() {
    for (const timer of owed.values()) {
      if (!countsDown(timer, world)) postpone(timer, now() - countedUntil);
    }
    countedUntil = now();
  }

  function checkPunctual(timer: Expected) {
    if (isHeld(timer, world)) return;
    const late = lateness(timer, toleranceOf(timer, world));
    if (late > 0) fault(timer, `is ${late} ms later than its tolerance allows`);
  }

  function lateness(timer: Expected, tolerance: number) {
    const dueAt = Math.max(timer.latest + tolerance, disturbedAt);
    return now() - dueAt - allowedLateness(timer, world) - ROUNDING;
  }

  function checkWaitHasReason(timer: Expected, wasFrameComing: boolean) {
    if (isHeld(timer, world)) return;
    const isQuiet = world.state === 'visible' && now() - activeAt > LONGEST_IDLE_WAIT;
    if (timer.kind === 'idle' && isQuiet) fault(timer, 'waits on an idle page');
    if (wasFrameComing || lateness(timer, 0) <= 0) return;
    const hasPartner = [...owed.values()].some((other) => mayWaitFor(timer, other, now(), world));
    if (!hasPartner) fault(timer, 'is late with no wake-up to share');
  }

  return {
    owed,
    faults,
    world: world as Readonly<World>,

    /** Lateness counts from the last disturbance. */
    disturb(changes: Partial<World> = {}) {
      countTime();
      disturbedAt = activeAt = now();
      if (!isBackground(world)) world.leftAt = now();
      Object.assign(world, changes);
      if (world.refreshRate) {
        world.longestFrame = Math.max(world.longestFrame, 1000 / world.refreshRate);
        world.shortestFrame = Math.min(world.shortestFrame, 1000 / world.refreshRate);
      } else {
        world.haveFramesStopped = true;
      }
    },

    sleepSystem(ms: number) {
      this.disturb();
      for (const timer of owed.values()) {
        if (timer.isWall && countsDown(timer, world)) postpone(timer, -ms);
      }
    },

    /** `parent` is what `call` gave for the callback that sets the timer, if one does. */
    set(id: number, kind: Expected['kind'], request, parent?, scope?) {
      const level = parent?.level ?? 0;
      countTime();
      activeAt = now();
      const { type, delay = 0, background = scope?.background, clock, tolerance } = request;
      const nests = kind === 'timeout' || kind === 'interval';
      const isClamped = nests && level > 5;
      const wait = isClamped ? Math.max(delay, 4) : delay;
      const due = kind === 'idle' && !delay ? Infinity : now() + wait;
      owed.set(id, {
        id,
        kind,
        delay,
        wait,
        setAt: now(),
        madeAt: now(),
        ownPolicy: background,
        graceStart: isBackground(world) ? (parent ?? { graceStart: now() }).graceStart : undefined,
        scope,
        isWall: clock === 'wall',
        tolerance,
        ignoresPolicy: kind === 'immediate' || (kind === 'timeout' && delay <= 4 && !isClamped),
        // A longer timer from `schedule` is outside any chain.
        level: nests && !(type === 'schedule' && delay > 4) ? level + 1 : 0,
        earliest: due,
        latest: due,
        ticks: 0,
      });
    },

    cancel(id: number) {
      activeAt = now();
      owed.delete(id);
    },

    /** Judges a call, and returns what the timers that are set inside it inherit. */
    call(id: number, didTimeout?: boolean) {
      countTime();
      activeAt = now();
      const timer = owed.get(id);
      if (!timer) {
        faults.push(`At ${now()} ms, timer ${id} ran after it had ended.`);
        return undefined;
      }
      const isIdleTime = timer.kind === 'idle' && !didTimeout;
      if (isSurelyHeld(timer, world)) fault(timer, 'ran while held');
      if (!isIdleTime && now() < timer.earliest - ROUNDING) fault(timer, 'ran early');
      checkPunctual(timer);
      for (const other of owed.values()) {
        if (didTimeout || other === timer || isHeld(other, world)) continue;
        if (isLeftToEngine(timer, world) || isLeftToEngine(other, world)) continue;
        if (mustPrecede(other, timer)) fault(timer, `ran before ${other.kind} ${other.id}`);
      }
      const { level, graceStart } = timer;
      if (timer.kind === 'interval') expectNextTick(timer, now(), world);
      else owed.delete(id);
      return { level, graceStart };
    },

    justifiesFrames: () => [...owed.values()].some((timer) => justifiesFrames(timer, world)),

    /** Judges a wait of the browser that has just ended, before anything runs. */
    checkWait(wasFrameComing: boolean) {
      countTime();
      for (const timer of owed.values()) checkWaitHasReason(timer, wasFrameComing);
    },

    checkNothingOverdue() {
      countTime();
      owed.forEach(checkPunctual);
    },
  };
}
