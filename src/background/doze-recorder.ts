/* Keeps the records from which `doze` tells routine, and has the loop ask again when they change. */
import { Object } from '../builtins.js';
import { currentEvent } from '../host/platform.js';
import type { Loop } from '../loop/event-loop.js';
import { clockOf } from '../loop/outer-timers.js';
import type { TimerTable } from '../loop/timer-table.js';
import type { Timer } from '../loop/timer.js';
import { max } from '../math.js';
import type { OutputListener } from '../report-port.js';
import { dozeGraceOf } from '../settings.js';
import { likenessOf, useRecord } from './run-records.js';
import type { Page } from './page.js';
import { policyOf } from './policy.js';
import {
  exemptionOf,
  hasRepeated,
  isClocked,
  hasOwnPolicy,
  longGapOf,
  routineWakeUp,
  whyNotRoutine,
} from './routine.js';

/** For a page in the background. */
export interface DozeRecorder extends OutputListener {
  noteLeaving(): void;
  noteSet(timer: Timer): void;
  /** Its callback is about to run. */
  noteRun(timer: Timer): void;
}

function isInMessageEvent(): boolean {
  return /WebSocket|EventSource/.test(Object.prototype.toString.call(currentEvent()?.target));
}

/**
 * The likeness that a timer's writes count for. Libraries put a write off by an immediate or a
 * zero-delay timeout, so those work for the timer that set them.
 */
function authorOf(timer: Timer): string | undefined {
  if (!isClocked(timer) && timer.setBy !== undefined) return timer.setBy;
  return hasOwnPolicy(timer) && timer.traits.background !== 'auto' ? undefined : likenessOf(timer);
}

export function createDozeRecorder(page: Page, loop: Loop, timers: TimerTable): DozeRecorder {
  const { state } = loop;
  const { settings } = page;
  const isGuessing = (): boolean => settings.background === 'doze' && !state.isInForeground;

  function reviewAlike(likeness: string): void {
    loop.review(timers.allTimers().filter((timer) => timer.likeness === likeness));
  }

  function countRun(timer: Timer, now: number): void {
    const { dozing } = page;
    const record = useRecord(dozing.records, likenessOf(timer), now, longGapOf(settings));
    const hadRepeated = hasRepeated(record, settings);
    if (now - record.lastRunAt >= longGapOf(settings)) record.runs = 0;
    if (record.runs++ === 0) record.firstRunAt = now;
    record.lastRunAt = now;
    if (record.isHeartbeat || hasRepeated(record, settings) === hadRepeated) return;
    dozing.startedAt ??= now;
    reviewAlike(likenessOf(timer));
  }

  function isRoutineWakeUp(timer: Timer, now: number): boolean {
    if (policyOf(timer, page) !== 'doze' || whyNotRoutine(timer, page) !== undefined) return false;
    const notBefore = routineWakeUp(timer, page);
    return notBefore > -Infinity && now >= notBefore;
  }

  /** A timer that has `doze` as its own policy is routine from the end of the grace. */
  function noteOwnPolicy({ kind, traits, setAt }: Timer): void {
    if (traits.background !== 'doze' || (kind !== 'timeout' && kind !== 'interval')) return;
    page.dozing.startedAt ??= max(page.leftAt + dozeGraceOf(settings), setAt);
  }

  return {
    noteLeaving: () => timers.allTimers().forEach(noteOwnPolicy),

    noteSet(timer) {
      noteOwnPolicy(timer);
      timer.followsMessage = isGuessing() && isInMessageEvent();
      timer.setBy = state.running && authorOf(state.running);
    },

    noteRun(timer) {
      const now = clockOf(state, timer).now();
      if (isRoutineWakeUp(timer, now)) {
        page.dozing.wokeAt = now;
        loop.review(timers.allTimers());
      }
      const mayBeRoutine = !hasOwnPolicy(timer) && exemptionOf(timer, settings) === undefined;
      if (isGuessing() && mayBeRoutine) countRun(timer, now);
    },

    isListening: () => !state.isInForeground && state.running !== undefined,

    onOutput(channel, isWrite) {
      const timer = state.running!;
      const likeness = authorOf(timer);
      if (!isWrite || likeness === undefined) return;
      const now = clockOf(state, timer).now();
      const record = useRecord(page.dozing.records, likeness, now, longGapOf(settings));
      const isNewHeartbeat = channel === 'socket' && !record.isHeartbeat;
      const wasRoutine = hasRepeated(record, settings);
      record.runs = 0;
      record.hasWritten = true;
      record.isHeartbeat ||= isNewHeartbeat;
      if (wasRoutine || isNewHeartbeat) reviewAlike(likeness);
    },
  };
}
