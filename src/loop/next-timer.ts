/* Which timer may run in the current turn. These functions only read the state. */
import { deadlineOf, firstTimer } from './deadline-queue.js';
import { awaitsPaint } from './frame-rules.js';
import { awaitsGesture } from './gestures.js';
import { nextIdleCallback } from './idle-rules.js';
import { hasDeadlines, isLastTask, isShort, mayRunInFrame } from './lane.js';
import type { Lane } from './lane.js';
import type { LoopState, Turn } from './state.js';
import type { Timer } from './timer.js';

/** A turn gives way to rendering and input after this many milliseconds. */
const TURN_BUDGET = 4;

function hasShortTimeoutDue(state: LoopState, { startedAt }: Turn): boolean {
  return (
    firstTimer(state, (lane, deadline) => isShort(lane) && deadline <= startedAt) !== undefined
  );
}

/** Whether the first timer of this lane is due, and waits for no frame. */
function isReady(lane: Lane, deadline: number, state: LoopState): boolean {
  const turn = state.turn!;
  if (deadline > turn.startedAt) return false;
  switch (lane.kind) {
    case 'timed':
      // A short timeout cannot wait for a frame, so neither can an earlier deadline.
      return deadline <= state.releasedUntil.timed || hasShortTimeoutDue(state, turn);
    case 'everyFrame':
      return deadline <= state.releasedUntil.everyFrame;
    case 'immediate':
      // An endless chain of immediates must not keep timers out of the frames.
      // A user-blocking task does keep them out.
      return turn.source !== 'frame' || deadline === -Infinity;
    default:
      return hasDeadlines(lane);
  }
}

/** Such a task passes the browser's queued messages too, as a native one does. */
const goesAhead = (timer: Timer): boolean =>
  timer.traits.task !== undefined && deadlineOf(timer) < timer.setAt;

const isEndedDelay = ({ kind }: Lane, deadline: number, { turn }: LoopState): boolean =>
  kind === 'taskDelay' && deadline <= turn!.startedAt;

function suitsTurn(state: LoopState, timer: Timer, turn: Turn, now: number): boolean {
  if (turn.source === 'gesture') return timer.cancelOwnTimer !== undefined;
  if (timer.serial > turn.lastSerial && !goesAhead(timer)) return false;
  if (awaitsGesture(timer, now)) return false;
  if (turn.source === 'task') return !awaitsPaint(state, timer);
  // A short timeout needs a task. Only there can we tell where its microtasks end, which share
  // its nesting level.
  return mayRunInFrame(timer.lane!);
}

/** What may run in a task in which no timer is ready. */
function nextInSpareTime(state: LoopState, turn: Turn, now: number): Timer | undefined {
  const task = firstTimer(state, isLastTask);
  if (task === undefined) return nextIdleCallback(state, now);
  const newlyDue = firstTimer(state, (_, deadline) => deadline > turn.startedAt && deadline <= now);
  return newlyDue === undefined && suitsTurn(state, task, turn, now) ? task : undefined;
}

/** The first timer that is ready runs, or none does: a later one never passes it. */
export function nextTimer(state: LoopState, now: number): Timer | undefined {
  const { turn } = state;
  if (turn === undefined || !turn.hasRoom || now - turn.startedAt >= TURN_BUDGET) return undefined;
  if (turn.source === 'idle') return nextIdleCallback(state, now);
  let first = firstTimer(state, isReady);
  // A task whose delay is over competes by its priority, so it must join before another runs.
  if (first?.traits.task !== undefined) first = firstTimer(state, isEndedDelay) ?? first;
  if (first !== undefined) return suitsTurn(state, first, turn, now) ? first : undefined;
  return turn.source === 'task' ? nextInSpareTime(state, turn, now) : undefined;
}
