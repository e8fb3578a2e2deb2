/*
 * The commonest turn of all: the sleep timer rings on a plain page, one timer fires, and the loop
 * sleeps again. This comes to what `nextAction` would decide, through a third of the code. At
 * anything unusual, before or after the callback, it leaves the rest to the general rules.
 */
import { countQueued } from './deadline-queue.js';
import type { Emit } from './loop.js';
import { firstOnPlainPage } from './plain-page.js';
import type { SleepTimer } from './sleep-timer.js';
import type { LoopState } from './state.js';
import { SHORT_DELAY } from './timer.js';
import type { Timer } from './timer.js';
import { findSharedWakeUp } from './tolerance.js';

export interface PlainRingParts {
  readonly sleepTimer: SleepTimer;
  readonly emit: Emit;
  fire(timer: Timer, now: number): void;
  /** Ends the ring's turn by the general rules. */
  finishTurn(lastSerial: number): void;
}

/** The function returns `false`, having done nothing, for a ring that is not of this kind. */
export function createPlainRing(
  state: LoopState,
  { sleepTimer, emit, fire, finishTurn }: PlainRingParts,
): (now: number) => boolean {
  /** Returns whether it has ended the turn. */
  function sleepAgain(): boolean {
    const next = firstOnPlainPage(state);
    if (next === undefined || state.turn === undefined) return false;
    const queued = countQueued(state);
    if (queued > state.queuedAtLastWait) return false;

    const now = state.host.now();
    let wakeAt = next.deadline + next.lane!.offset;
    let count = 1;
    if (queued > 1 && wakeAt > state.releasedUntil.timed) {
      ({ wakeAt, count } = findSharedWakeUp(state, wakeAt));
    }
    const isBrief = wakeAt - now <= SHORT_DELAY - 1;
    const isRinging = wakeAt <= now && sleepTimer.isRinging();
    if (isBrief && !isRinging) return false;

    state.turn = state.running = undefined;
    state.nesting = 0;
    state.queuedAtLastWait = queued;
    if (isRinging) return true;
    sleepTimer.ringAt(wakeAt, now, count, next.kind === 'interval' ? next.delay : 0);
    emit('sleep');
    return true;
  }

  return (now) => {
    const timer = firstOnPlainPage(state);
    if (timer === undefined || timer.deadline + timer.lane!.offset > now) return false;
    const { lastSerial, releasedUntil } = state;
    state.turn = { source: 'sleepTimer', startedAt: now, lastSerial, hasRoom: true };
    releasedUntil.timed = releasedUntil.everyFrame = now;
    try {
      fire(timer, now);
    } finally {
      if (!sleepAgain()) finishTurn(lastSerial);
    }
    return true;
  };
}
