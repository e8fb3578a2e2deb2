import type { Run, RunRecord } from '../background/runs.js';
import type { NativeHandle } from '../host/host.js';
import type { Zone } from '../host/zone.js';
import type { BackgroundPolicy } from './settings.js';
import type { Timing } from './timing.js';
import type { TimerKind } from '../host/timer-names.js';

export interface ScopeState {
  readonly label: string | undefined;
  readonly timers: Set<Timer>;
  status: 'running' | 'paused' | 'disposed';
}

/** What a timer may have of its own. Most have nothing, and share one empty object. */
export interface Traits {
  readonly background?: BackgroundPolicy;
  readonly clock?: 'monotonic' | 'wall';
  readonly tolerance?: number;
  readonly label?: string;
  readonly scope?: ScopeState;
  /** Set by `schedule`, whose intervals keep their phase. */
  readonly repeat?: boolean;
  /** What it stands for, if not for a call of the page's. No cancel function reaches the last two. */
  readonly use?: 'poll' | 'sharedPoll' | 'task' | 'frameObserver';
}

/** What the caller says of a new timer. */
export interface TimerRequest {
  readonly kind: TimerKind;
  readonly callback: (...args: never[]) => unknown;
  readonly args?: readonly unknown[];
  /** An interval's period, or an idle callback's `timeout`. */
  readonly delay?: number;
  readonly traits?: Traits;
  /** With `dev`, an error that the public function has made, for its stack. */
  readonly site?: Error;
  /** Called if it ends in any other way than by firing. */
  readonly onCancel?: () => void;
}

export interface Timer {
  readonly timing: Timing;
  readonly kind: TimerKind;
  readonly callback: TimerRequest['callback'];
  readonly args: readonly unknown[];
  readonly delay: number;
  readonly traits: Traits;
  /** The order of creation, which breaks ties. */
  readonly serial: number;
  readonly setAt: number;
  readonly zone: Zone | undefined;
  /** The number of its first native timer. */
  handle: number;
  deadline: number;
  hasEnded: boolean;
  onCancel: TimerRequest['onCancel'];

  /** The native timer that it waits on, if any: whether that repeats, and when it next rings. */
  nativeHandle: NativeHandle;
  nativeKind: TimerKind | undefined;
  ringsAt: number;
  /** The time for which a native interval last rang. */
  rangAt?: number;

  /** Its place in the queue, if it is there, and the span of time in which it is to fire. */
  heap?: Timer[];
  heapIndex?: number;
  dueAt: number;
  latestAt?: number;

  // Few timers have the rest.
  /** Frees what it holds, however it ends. */
  onEnd?(): void;
  /** With `dev`, the stack of the call that set it. */
  origin?: string;
  /** Set while its countdown is stopped. */
  stoppedAt?: number;
  /** How far the wall clock was ahead when its deadline was last brought up to date. */
  wallLead?: number;
  /** The last deadline at which its policy, or a paused scope, did not let it fire. */
  heldDeadline?: number;

  // These last for one stay in the background.
  /** The run that it is a part of, if it has no runs of its own. */
  partOf?: Run;
  record?: RunRecord;
  graceStart?: number;
  /** How many short timeouts in a row have led to it. */
  nesting?: number;
}
