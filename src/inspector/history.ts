/*
 * History is kept as totals for each slice of time, not as a list of events. Its size is then fixed,
 * an event costs a few additions, and a burst cannot push anything else off the timeline.
 */
import type { TimerKind } from '../host/timer-names.js';
import type { Runtime } from '../runtime.js';
import type { TraceEvent } from '../timers/tracing.js';

export const SLICE_MS = 50;
export const SLICE_COUNT = 600;
/** A browser does not report its wake-ups. Timers that ring within this many ms count as one. */
const SAME_WAKE_UP = 1;

/** Each timer kind holds a count of callbacks. */
export interface Slice extends Record<TimerKind, number> {
  frames: number;
  wakeUps: number;
  hiddenMs: number;
  asleepMs: number;
  /** Of timeouts and intervals. The other kinds promise no time. */
  totalLateMs: number;
  worstLateMs: number;
}

export interface History {
  /** At most `SLICE_COUNT` slices, oldest first. The last one is still filling. */
  read(): readonly Slice[];
  /** Of the last time in the background: how long each reason kept the page awake, in ms. */
  lastTrip(): ReadonlyMap<string, number> | undefined;
  stop(): void;
}

const EMPTY: Readonly<Slice> = {
  timeout: 0,
  interval: 0,
  immediate: 0,
  animationFrame: 0,
  idleCallback: 0,
  frames: 0,
  wakeUps: 0,
  hiddenMs: 0,
  asleepMs: 0,
  totalLateMs: 0,
  worstLateMs: 0,
};

export function recordHistory(runtime: Pick<Runtime, 'trace'>): History {
  let current = { ...EMPTY };
  const slices = [current];
  /** Everything before this time is accounted for. The first event, sent by `trace`, sets it. */
  let cursor = NaN;
  let sliceEnd = NaN;
  let wokeAt = -Infinity;
  let isHidden = false;
  let isAsleep = false;
  let reasons: readonly string[] = [];
  let trip: Map<string, number> | undefined;

  function spendUntil(time: number): void {
    if (isHidden) current.hiddenMs += time - cursor;
    if (isAsleep) current.asleepMs += time - cursor;
    cursor = time;
  }

  function advanceTo(time: number): void {
    for (const reason of reasons) trip!.set(reason, (trip!.get(reason) ?? 0) + time - cursor);
    if (Number.isNaN(cursor)) [cursor, sliceEnd] = [time, time + SLICE_MS];
    // After a long silence, the slices that would be dropped at once are never made.
    const skipped = Math.floor((time - sliceEnd) / SLICE_MS) - SLICE_COUNT;
    if (skipped > 0) sliceEnd += skipped * SLICE_MS;
    while (time >= sliceEnd) {
      spendUntil(sliceEnd);
      sliceEnd += SLICE_MS;
      slices.push((current = { ...EMPTY }));
      if (slices.length > SLICE_COUNT) slices.shift();
    }
    spendUntil(time);
  }

  function record({ type, time, timer, awake = [] }: TraceEvent): void {
    advanceTo(time);
    isAsleep = type === 'sleep';
    reasons = [...new Set(awake)];
    if (!isHidden && (type === 'background' || reasons.length > 0)) trip = new Map();
    if (type === 'background' || type === 'foreground') isHidden = type === 'background';
    if (type === 'frame') current.frames++;
    if (type === 'wake' && time - wokeAt > SAME_WAKE_UP) current.wakeUps++;
    if (type === 'wake') wokeAt = time;
    if (!timer) return;
    current[timer.kind]++;
    if ((timer.kind === 'timeout' || timer.kind === 'interval') && timer.late > 0) {
      current.totalLateMs += timer.late;
      current.worstLateMs = Math.max(current.worstLateMs, timer.late);
    }
  }

  const { now, stop } = runtime.trace(record);
  return {
    read() {
      advanceTo(now());
      return slices;
    },
    lastTrip: () => trip,
    stop,
  };
}
