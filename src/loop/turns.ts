/* What the state records as a turn starts and ends. */
import { settle } from './deadline-queue.js';
import { framesCarryTicks, framesCarryTimed } from './frame-rules.js';
import { ownPeriod } from './idle-rules.js';
import { isPlainPage } from './plain-page.js';
import type { LoopState, Turn } from './state.js';
import type { Timer } from './timer.js';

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
  if (source === 'frame') state.frames.nextFrameAt = now + state.frames.frameLength;
  if (isPlainPage(state)) return releaseDueTimers(state, now);

  settle(state, now);
  if (source === 'frame') {
    releaseDueTimers(state, now);
  } else {
    if (source === 'gesture' || !framesCarryTimed(state, now)) state.releasedUntil.timed = now;
    if (!framesCarryTicks(state, now)) state.releasedUntil.everyFrame = now;
  }
  if (source === 'task') state.idlePeriod = ownPeriod(state, now) ?? state.idlePeriod;
}

/** Timers that this one's callback sets carry on its chain. */
export function enterCallback(state: LoopState, timer: Timer): void {
  state.nesting = timer.nesting;
  state.running = timer;
}

export function endTurn(state: LoopState): void {
  state.running = undefined;
  state.turn = undefined;
  state.nesting = 0;
}
