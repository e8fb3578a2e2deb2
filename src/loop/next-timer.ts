/* Which timer may run in the current turn. These functions only read the state. */
import { areSeveralDue, dueAtOf, firstTimer } from './queue.js';
import { awaitsPaint } from './frame-rules.js';
import { awaitsGesture } from './gesture-timers.js';
import { nextIdleCallback } from './idle-rules.js';
import { hasDeadline, isLastTask, isShort, mayRunInFrame } from './timer.js';
import type { LoopState, Turn } from './state.js';
import type { Timer } from './timer.js';

/** A turn gives way to rendering and input after this many milliseconds. */
const TURN_BUDGET = 4;

function hasShortTimeoutDue(state: LoopState, { startedAt }: Turn): boolean {
  return dueAtOf(firstTimer(state.queue, isShort)) <= startedAt;
}

/** Whether the timer is due, and waits for no frame. */
function isReady(state: LoopState, turn: Turn, timer: Timer): boolean {
  const { dueAt } = timer;
  if (dueAt > turn.startedAt) return false;
  switch (timer.role) {
    case 'timed':
      // A short timeout cannot wait for a frame, so neither can an earlier deadline.
      return dueAt <= state.releasedUntil.timed || hasShortTimeoutDue(state, turn);
    case 'everyFrame':
      return dueAt <= state.releasedUntil.everyFrame;
    case 'immediate':
      // An endless chain of immediates must not keep timers out of the frames.
      // A user-blocking task does keep them out.
      return turn.source !== 'frame' || dueAt === -Infinity;
    default:
      return hasDeadline(timer);
  }
}

/** Such a task passes the browser's queued messages too, as a native one does. */
const goesAhead = (timer: Timer): boolean =>
  timer.traits.task !== undefined && timer.dueAt < timer.setAt;

function findEndedDelay({ queue }: LoopState, { startedAt }: Turn): Timer | undefined {
  return firstTimer(queue, ({ role }, { dueAt }) => role === 'taskDelay' && dueAt <= startedAt);
}

function suitsTurn(state: LoopState, timer: Timer, turn: Turn, now: number): boolean {
  if (turn.source === 'gesture') return timer.cancelGesture !== undefined;
  if (timer.serial > turn.lastSerial && !goesAhead(timer)) return false;
  if (awaitsGesture(timer, now)) return false;
  if (turn.source === 'task') return !awaitsPaint(state, timer);
  // A short timeout needs a task. Only there can we tell where its microtasks end, which share
  // its nesting level.
  return mayRunInFrame(timer);
}

/** What may run in a task in which no timer is ready. */
function nextInSpareTime(state: LoopState, turn: Turn, now: number): Timer | undefined {
  const task = firstTimer(state.queue, isLastTask);
  if (task === undefined) return nextIdleCallback(state, now);
  const newlyDue = firstTimer(
    state.queue,
    (_, { dueAt }) => dueAt > turn.startedAt && dueAt <= now,
  );
  return newlyDue === undefined && suitsTurn(state, task, turn, now) ? task : undefined;
}

/** The first timer that is ready runs, or none does: a later one never passes it. */
export function nextTimer(state: LoopState, now: number): Timer | undefined {
  const { turn } = state;
  if (turn === undefined || !turn.hasRoom || now - turn.startedAt >= TURN_BUDGET) return undefined;
  if (turn.source === 'idle') return nextIdleCallback(state, now);
  // Timers that share a wake-up share a task too, or the page could paint after the first of them.
  if (turn.source === 'sleepTimer' && areSeveralDue(state.queue, turn.startedAt)) return undefined;
  let first = firstTimer(state.queue, (_, timer) => isReady(state, turn, timer));
  // A task whose delay is over competes by its priority, so it must join before another runs.
  if (first?.traits.task !== undefined) first = findEndedDelay(state, turn) ?? first;
  if (first !== undefined) return suitsTurn(state, first, turn, now) ? first : undefined;
  return turn.source === 'task' ? nextInSpareTime(state, turn, now) : undefined;
}
