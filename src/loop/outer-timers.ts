/*
 * A timer that waits on an outer timer of its own, in place of the queue. That timer's clock then
 * decides when it fires and hears its throw, as it would without us.
 *
 * The outer timer is set for the deadline whatever the ruling, and is left alone while the timer is
 * held: under a fake clock and in Node the page has its handle, and may cancel it.
 */
import type { Cancel, Clock } from '../host/host.js';
import { ceil, max, min } from '../math.js';
import { currentDeadline, WALL_CHECK_INTERVAL } from './countdown.js';
import type { LoopState } from './state.js';
import { MAX_DELAY, roundTime } from './time.js';
import type { OuterTimer, Timer } from './timer.js';

/** Where the clock has no idle callbacks, a period starts this soon and lasts this long. */
const IDLE_DELAY = 1;
const IDLE_PERIOD = 50;

export const clockOf = ({ host }: LoopState, timer: Timer): Clock => timer.outerClock ?? host;

/**
 * Chromium wakes a hidden page on whole seconds. An interval of a second that took its phase from
 * such a wake-up would just miss every other one, so there a late tick does not move the next.
 * https://developer.chrome.com/blog/timer-throttling-in-chrome-88#throttling
 */
function waitForNextTick(clock: Clock, { delay }: Timer, lateness: number): number {
  return clock.keepsPhase === true && delay > 0 ? delay - (max(lateness, 0) % delay) : delay;
}

/** For a timer that is about to fire. */
export function endCatchUp({ outerTimer }: Timer): void {
  if (outerTimer === undefined) return;
  outerTimer.isOverdue = false;
  outerTimer.cancelCatchUp?.();
}

export function dropOuterTimer(timer: Timer): void {
  const outer = timer.outerTimer;
  if (outer === undefined) return;
  outer.cancelMain?.();
  outer.cancelCatchUp?.();
  outer.cancelWallCheck?.();
  timer.outerTimer = undefined;
}

/**
 * The function has an outer timer wait until the timer is due. If it has to set one, it returns that
 * one's handle. `onSystemSleep` is for a wall-clock timer whose deadline has moved.
 */
export function createOuterTimers(
  state: LoopState,
  fire: (timer: Timer) => void,
  onSystemSleep: (timer: Timer) => void,
): (timer: Timer, now: number) => number | undefined {
  function catchUp(timer: Timer, outer: OuterTimer): void {
    const clock = clockOf(state, timer);
    outer.cancelCatchUp?.();
    if (timer.dueAt === Infinity) return;
    const delay = timer.dueAt > timer.deadline ? max(timer.dueAt - clock.now(), 0) : 0;
    [outer.cancelCatchUp] = clock.startTimer(() => fire(timer), delay);
  }

  function onDeadline(timer: Timer, outer: OuterTimer): void {
    if (timer.dueAt === timer.deadline) return fire(timer);
    outer.isOverdue = true;
    catchUp(timer, outer);
  }

  /** An interval gets an outer interval, once it has a whole period to wait. */
  function setMain(timer: Timer, outer: OuterTimer, delay: number): number {
    const clock = clockOf(state, timer);
    const repeats = timer.kind === 'interval' && delay === timer.delay && delay <= MAX_DELAY;

    function onTimer(): void {
      if (delay > MAX_DELAY) return void setMain(timer, outer, delay - MAX_DELAY);
      if (timer.kind === 'interval') {
        const now = clock.now();
        const wait = repeats ? timer.delay : waitForNextTick(clock, timer, now - outer.firesAt);
        outer.firesAt = now + wait;
        if (!repeats) setMain(timer, outer, ceil(wait));
      }
      onDeadline(timer, outer);
    }

    const [cancel, handle] = clock.startTimer(onTimer, min(delay, MAX_DELAY), repeats);
    outer.cancelMain = cancel;
    return handle;
  }

  function requestIdle(timer: Timer, outer: OuterTimer): Cancel {
    const clock = clockOf(state, timer);
    function onIdle(deadline?: unknown): void {
      const endsAt = state.host.now() + IDLE_PERIOD;
      state.idlePeriod = { endsAt, nextStartsAt: endsAt, lastSerial: 0 };
      timer.args = [deadline];
      onDeadline(timer, outer);
    }
    return (
      clock.requestIdle?.(onIdle, timer.delay) ?? clock.startTimer(() => onIdle(), IDLE_DELAY)[0]
    );
  }

  /** An outer clock knows nothing of a computer that slept, so we look for one beside it. */
  function watchWallClock(timer: Timer, outer: OuterTimer, clock: Clock): void {
    [outer.cancelWallCheck] = clock.startTimer(() => {
      watchWallClock(timer, outer, clock);
      if (currentDeadline(timer, clock, clock.now()) !== timer.deadline) onSystemSleep(timer);
    }, WALL_CHECK_INTERVAL);
  }

  function start(timer: Timer, now: number): number | undefined {
    const { role, deadline, outerClock } = timer;
    const outer: OuterTimer = (timer.outerTimer = { firesAt: deadline, isOverdue: false });
    if (role === 'idle') return void (outer.cancelMain = requestIdle(timer, outer));
    if (timer.kind === 'immediate') {
      return void (outer.cancelMain = outerClock!.setImmediate!(() => onDeadline(timer, outer)));
    }
    if (timer.wallLead !== undefined && outerClock !== undefined) {
      watchWallClock(timer, outer, outerClock);
    }
    const isWholeDelay = deadline === roundTime(now + timer.delay);
    // Native delays lose their fraction, which would make the timer early.
    return setMain(timer, outer, isWholeDelay ? timer.delay : ceil(max(deadline - now, 0)));
  }

  return (timer, now) => {
    if (timer.outerTimer === undefined) return start(timer, now);
    if (timer.outerTimer.isOverdue) catchUp(timer, timer.outerTimer);
    return undefined;
  };
}
