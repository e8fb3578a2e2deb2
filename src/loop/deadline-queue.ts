/*
 * Pending timers, in one heap for each lane. Hiding the page changes a few lanes and no timer, and
 * the next timer to run is the earliest of a few heap tops.
 */
import { round } from '../math.js';
import { isDueInGrace } from './grace.js';
import { heapInsert, heapRemove, heapUpdate } from './heap.js';
import { followsPolicy } from './lane.js';
import type { Lane, LaneKind } from './lane.js';
import { flowOf } from './policy.js';
import type { LoopState } from './state.js';
import { roundTime } from './time.js';
import type { Timer } from './timer.js';

/** A wall clock that gains less than this on the monotonic one is noise, not a sleep. */
const MIN_SYSTEM_SLEEP = 50;
const SMALL_HEAP = 64;

/** On the host's clock. No timer has no deadline. */
export function deadlineOf(timer: Timer | undefined): number {
  return timer ? timer.deadline + timer.lane!.offset : Infinity;
}

/** The first timer, by deadline and creation, among the open lanes that `accepts` lets through. */
export function firstTimer(
  state: LoopState,
  accepts?: (lane: Lane, deadline: number, state: LoopState) => boolean,
): Timer | undefined {
  const { lanes } = state;
  let first: Timer | undefined;
  let firstDeadline = Infinity;
  for (let index = 0; index < lanes.length; index++) {
    const lane = lanes[index]!;
    if (lane.heap.length === 0 || lane.flow !== 'open') continue;
    const timer = lane.heap[0]!;
    const deadline = timer.deadline + lane.offset;
    const isEarlier =
      deadline < firstDeadline || (deadline === firstDeadline && timer.serial < first!.serial);
    if (isEarlier && (accepts === undefined || accepts(lane, deadline, state))) {
      first = timer;
      firstDeadline = deadline;
    }
  }
  return first;
}

export function countQueued({ lanes }: LoopState, accepts?: (lane: Lane) => boolean): number {
  let count = 0;
  for (let index = 0; index < lanes.length; index++) {
    const lane = lanes[index]!;
    if (accepts === undefined || accepts(lane)) count += lane.heap.length;
  }
  return count;
}

function settleLane(state: LoopState, lane: Lane, now: number): void {
  const elapsed = now - lane.settledAt;
  if (lane.flow === 'stopped') lane.offset += elapsed;
  if (lane.isWall) {
    const wallNow = state.host.wallNow();
    const slept = wallNow - lane.settledAtWall - elapsed;
    if (lane.flow !== 'stopped' && slept > MIN_SYSTEM_SLEEP) lane.offset -= round(slept);
    lane.settledAtWall = wallNow;
  }
  lane.settledAt = now;
  lane.flow = flowOf(state, lane);
}

/** Brings every lane's clock up to `now`, and from then on applies the state's policies. */
export function settle(state: LoopState, now: number): void {
  const { lanes } = state;
  for (let index = 0; index < lanes.length; index++) settleLane(state, lanes[index]!, now);
}

function takesGrace(state: LoopState, timer: Timer, kind: LaneKind, deadline: number): boolean {
  return (
    timer.traits.background === undefined &&
    followsPolicy(kind) &&
    isDueInGrace(state, timer, deadline)
  );
}

function laneFor(
  state: LoopState,
  timer: Timer,
  kind: LaneKind,
  deadline: number,
  now: number,
): Lane {
  const ownPolicy = timer.traits.background;
  const isWall = timer.traits.clock === 'wall';
  const isGraced = state.presence !== 'foreground' && takesGrace(state, timer, kind, deadline);
  const { lanes } = state;
  for (let index = 0; index < lanes.length; index++) {
    const lane = lanes[index]!;
    if (
      lane.kind === kind &&
      lane.ownPolicy === ownPolicy &&
      lane.isWall === isWall &&
      lane.isGraced === isGraced
    )
      return lane;
  }
  const lane: Lane = {
    kind,
    ownPolicy,
    isWall,
    isGraced,
    heap: [],
    offset: 0,
    flow: 'open',
    settledAt: now,
    settledAtWall: Infinity,
  };
  settleLane(state, lane, now);
  lanes.push(lane);
  return lane;
}

export function enqueue(
  state: LoopState,
  timer: Timer,
  kind: LaneKind,
  deadline: number,
  now: number,
): void {
  const lane = laneFor(state, timer, kind, deadline, now);
  if (lane.flow === 'stopped' || lane.isWall) settleLane(state, lane, now);
  timer.deadline = roundTime(deadline) - lane.offset;
  timer.lane = lane;
  heapInsert(lane.heap, timer);
}

export function dequeue(timer: Timer): void {
  const { lane } = timer;
  if (lane === undefined) return;
  heapRemove(lane.heap, timer);
  // Engines keep an array's capacity as it empties. A copy gives the memory back.
  if (lane.heap.length === SMALL_HEAP) lane.heap = lane.heap.slice();
  timer.lane = undefined;
}

/** Gives a queued timer another deadline. In the foreground it mostly keeps its lane. */
export function requeue(
  state: LoopState,
  timer: Timer,
  kind: LaneKind,
  deadline: number,
  now: number,
): void {
  const lane = timer.lane!;
  if (state.presence === 'foreground' && lane.kind === kind && !lane.isGraced && !lane.isWall) {
    timer.deadline = roundTime(deadline) - lane.offset;
    heapUpdate(lane.heap, timer);
  } else {
    dequeue(timer);
    enqueue(state, timer, kind, deadline, now);
  }
}

/** Moves each timer to or from a graced lane, as the page leaves or the grace is changed. */
export function sortByGrace(state: LoopState, now: number): void {
  for (const { heap, kind, isGraced } of [...state.lanes]) {
    if (!isGraced && !(state.settings.grace! > 0)) continue;
    const misplaced = heap.filter(
      (timer) => takesGrace(state, timer, kind, deadlineOf(timer)) !== isGraced,
    );
    for (const timer of misplaced) requeue(state, timer, kind, deadlineOf(timer), now);
  }
}
