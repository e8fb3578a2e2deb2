import type { Cancel, OuterClock } from '../host/host.js';
import type { Link } from '../linked-list.js';
import type { BackgroundPolicy } from '../settings.js';
import type { LoopTask } from '../task-port.js';

export type TimerKind = 'timeout' | 'interval' | 'immediate' | 'animationFrame' | 'idleCallback';

/**
 * What a timer is to the loop, which says what it waits for.
 *
 * - `immediate`: an immediate, or a prioritized task above the priority `background`.
 * - `lastTask`: a task of that priority. It runs when no timer is due, or else at its deadline.
 * - `taskDelay`: the delay of a prioritized task, at whose end it joins the others.
 * - `short`: a timeout of 4 ms or less.
 * - `chained`: a short timeout that is nested past five levels.
 * - `timed`: any other timeout, or an interval.
 * - `everyFrame`: an interval that frames pace, after its first tick.
 * - `idle`: an idle callback. It waits for an idle period, not for a deadline.
 * - `idleTimeout`: the `timeout` of an idle callback.
 */
export type Role =
  | 'immediate'
  | 'lastTask'
  | 'taskDelay'
  | 'short'
  | 'chained'
  | 'timed'
  | 'everyFrame'
  | 'idle'
  | 'idleTimeout';

/** What a timer may do for now. The background policy gives it, and the loop obeys. */
export interface Ruling {
  readonly countsDown: boolean;
  /** It does not fire before this time. At `Infinity` it is held. */
  readonly notBefore: number;
  /** `worker` is on time in a hidden tab. With `outerTimer` it leaves the queue for a native timer. */
  readonly wokenBy: 'loop' | 'worker' | 'outerTimer';
  /** Whether the page wakes to look for a system sleep, if the timer counts that time. */
  readonly checksWallClock: boolean;
}

export interface ScopeState {
  readonly label: string | undefined;
  status: 'running' | 'paused' | 'disposed';
}

/** What a timer may have of its own. Most have nothing, and share one empty record. */
export interface TimerTraits {
  readonly background?: BackgroundPolicy;
  readonly clock?: 'monotonic' | 'wall';
  readonly tolerance?: number;
  readonly label?: string;
  readonly scope?: ScopeState;
  /** Set if it stands for a prioritized task, which no cancel function reaches. */
  readonly task?: LoopTask;
}

/** One part of the queue: timers that wait alike. */
export interface TimerHeap extends Pick<Ruling, 'wokenBy' | 'checksWallClock'> {
  readonly role: Role;
  timers: Timer[];
}

/** A timer of the platform's that waits for one of ours, in place of the queue. */
export interface OuterTimer {
  /** When it next calls back, which for an interval is the deadline of the next tick. */
  firesAt: number;
  /** Whether it has called back at a time when our timer could not fire. */
  isOverdue: boolean;
  cancelMain?: Cancel;
  cancelCatchUp?: Cancel;
  cancelWallCheck?: Cancel;
}

export interface Timer {
  /** Under an outer clock, that clock's. The `timeout` of an idle callback has the negative of its handle. */
  handle: number;
  readonly kind: TimerKind;
  readonly callback: (...args: never[]) => unknown;
  args: readonly unknown[];
  /** Calls the callback, with the `this` and the arguments of its kind. */
  invoke: (timer: Timer) => void;
  readonly traits: TimerTraits;
  /** Creation order, which breaks ties. Handles cannot, because they wrap. */
  readonly serial: number;
  setAt: number;
  /** As asked for. It is an interval's period. */
  delay: number;
  /** HTML's timer nesting level, for the callback's next run. At 0 it is outside any chain. */
  nesting: number;
  /** Unset while the loop does not wait for it: an animation callback, a string, a task in line. */
  role: Role | undefined;
  deadline: number;
  /** The deadline, or the later time that its ruling allows. */
  dueAt: number;
  /** Set while it is in the queue. */
  heap: TimerHeap | undefined;
  heapIndex: number;
  /** Frees what the timer holds outside the loop, when it fires for the last time or is cancelled. */
  onEnd: Cancel | undefined;

  // Few timers have the rest.
  /** The clock that runs it and that its times are on, if that is not the host's. */
  outerClock?: OuterClock;
  outerTimer?: OuterTimer;
  /** Set while a native timer keeps the user's gesture for it. */
  cancelGesture?: Cancel;
  /** The last deadline at which its ruling did not let it fire. */
  heldDeadline?: number;
  /** Set while its countdown is stopped. */
  stoppedAt?: number;
  /** How far the wall clock was ahead when its deadline was last brought up to date. */
  wallLead?: number;
  /** Its place among the timers of its scope. */
  scopeLink?: Link<unknown>;
  /** With `dev`, the stack of the call that made it. */
  origin?: string;
  /** When its grace started, if that was after the page was hidden. */
  graceStart?: number;
  /** What it has in common with timers that `doze` takes for alike. */
  likeness?: string;
  /** The likeness of the timer whose callback set it. */
  setBy?: string;
  /** Whether it was set during an event of a WebSocket or an `EventSource`. */
  followsMessage?: boolean;
}

/** HTML clamps a delay to `SHORT_DELAY` once timers are nested deeper than this. */
export const MAX_NESTING = 5;
export const SHORT_DELAY = 4;

/** By deadline, and then by creation. */
export const compareDeadlines = (a: Timer, b: Timer): number =>
  a.deadline - b.deadline || a.serial - b.serial;

/** A timer whose fake clock has been taken away belongs to a test that is over. */
export const isAbandoned = ({ outerClock }: Timer): boolean => outerClock?.isGone() === true;

type HasRole = { readonly role: Role | undefined };

export const isIdle = ({ role }: HasRole): boolean => role === 'idle';

export const isLastTask = ({ role }: HasRole): boolean => role === 'lastTask';

export const hasDeadline = ({ role }: HasRole): boolean => role !== 'idle';

export const isShort = ({ role }: HasRole): boolean => role === 'short' || role === 'chained';

export const isTimed = ({ role }: HasRole): boolean => role === 'timed';

export const isEveryFrame = ({ role }: HasRole): boolean => role === 'everyFrame';

export const mayRunInFrame = (timer: HasRole): boolean => isTimed(timer) || isEveryFrame(timer);

export const runsOnlyInTask = (timer: HasRole): boolean =>
  hasDeadline(timer) && !mayRunInFrame(timer);
