/* What the state records as a turn starts and ends. */
import { framesCarryTicks, framesCarryTimed } from './frame-rules.js';
import { ownPeriod } from './idle-rules.js';
import type { LoopState, Turn } from './state.js';
import type { Timer } from './timer.js';

/**
 * Nothing marks the end of a native timer's microtasks, so this many levels count as its own. Code
 * that runs deeper counts as outside any timer: it starts a new chain of timeouts and a new grace.
 */
const MICROTASK_DEPTH = 100;

/** Due timers stop waiting for a frame, in this turn and in any that it leaves them to. */
export function releaseDueTimers({ releasedUntil }: LoopState, now: number): void {
  releasedUntil.timed = releasedUntil.everyFrame = now;
}

export function startTurn(
  state: LoopState,
  source: Turn['source'],
  lastSerial: number,
  now: number,
): void {
  state.turn = { source, startedAt: now, lastSerial, hasRoom: true };
  if (source === 'frame') {
    state.frames.nextFrameAt = now + state.frames.frameLength;
    releaseDueTimers(state, now);
  } else {
    if (source === 'gesture' || !framesCarryTimed(state, now)) state.releasedUntil.timed = now;
    if (!framesCarryTicks(state, now)) state.releasedUntil.everyFrame = now;
  }
  if (source === 'task') state.idlePeriod = ownPeriod(state, now) ?? state.idlePeriod;
}

/** Timers that this one's callback sets carry on its chain. */
export function enterCallback(state: LoopState, timer: Timer, nesting = timer.nesting): void {
  state.running = timer;
  state.nesting = nesting;
}

export function endTurn(state: LoopState): void {
  state.turn = state.running = undefined;
  state.nesting = 0;
}

/** Returns a function that has a timer count as running in its microtasks, where no turn lasts that long. */
export function createMicrotaskTracker(state: LoopState): (timer: Timer) => Promise<void> {
  let latestRun = 0;
  return async (timer) => {
    const run = ++latestRun;
    const { nesting } = timer;
    for (let depth = 0; depth <= MICROTASK_DEPTH; depth++) {
      await undefined;
      if (run !== latestRun || state.turn !== undefined) return;
      enterCallback(state, timer, nesting);
    }
    endTurn(state);
  };
}
