import type { Cancel } from '../host/host.js';
import type { LoopTask } from '../task-port.js';
import type { Group, Member } from './groups.js';
import type { Lane } from './lane.js';
import type { BackgroundPolicy } from './settings.js';

export type TimerKind = 'timeout' | 'interval' | 'immediate' | 'animationFrame' | 'idleCallback';

/** What a timer may have of its own. Most have nothing, and share one empty record. */
export interface TimerTraits {
  readonly background?: BackgroundPolicy;
  readonly clock?: 'monotonic' | 'wall';
  readonly tolerance?: number;
  readonly label?: string;
  readonly group?: Group;
  /** Set if it stands for a prioritized task, which no cancel function reaches. */
  readonly task?: LoopTask;
}

/** Firefox keeps sixteen fields inside an object, so the two rarest are added when needed. */
export interface Timer {
  /** A direct timer takes the handle of its outer one. */
  handle: number;
  readonly kind: TimerKind;
  callback: (...args: never[]) => unknown;
  args: readonly unknown[];
  /** Calls the callback, with the `this` and the arguments of its kind. */
  invoke: (timer: Timer) => void;
  readonly traits: TimerTraits;
  /** Creation order, which breaks ties. Handles cannot, because they wrap. */
  serial: number;
  setAt: number;
  /** As asked for. It is an interval's period. */
  delay: number;
  /** On its lane's clock. */
  deadline: number;
  /** HTML's timer nesting level, for the callback's next run. At 0 it is outside any chain. */
  nesting: number;
  /** Set while the timer is queued. */
  lane: Lane | undefined;
  heapIndex: number;
  /** Set while a native timer waits for this timer alone. */
  cancelOwnTimer: Cancel | undefined;
  /** Frees what the timer holds outside the queue, when it fires for the last time or is cancelled. */
  onEnd: Cancel | undefined;
  /** Set while it is pending in a group. */
  member: Member | undefined;
  /** With `dev`, the stack of the call that made it. */
  origin?: string;
  /** When its grace started, if that was after the page was hidden. */
  graceStart?: number;
}

/** HTML clamps a delay to `SHORT_DELAY` once timers are nested deeper than this. */
export const MAX_NESTING = 5;
export const SHORT_DELAY = 4;
