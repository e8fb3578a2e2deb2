import type { TimerKind } from '../host/timer-names.js';
import type { AwakeReason } from '../background/policy.js';
import type { BackgroundPolicy } from '../timers/settings.js';

/** A place that sets timers. Its fields are as in `pending()`, for the timer that ran last. */
export interface Place {
  name: string;
  scope?: string;
  label?: string;
  /** With `dev`, the stack from the call that set the timer. */
  origin?: string;
  /** The entry for the rest has no kind and no policy. */
  kind?: TimerKind;
  period?: number;
  policy?: BackgroundPolicy;
  /** The pattern of `requests` that its requests matched, whether or not it took that policy. */
  pattern?: string;
  /** Under `doze`, or with a `pattern`, why its last run was not put off. */
  awakeBecause?: AwakeReason | 'keepAwake' | 'write' | 'other requests' | 'polls on some runs';
}

export interface Counts {
  /** Callbacks. */
  runs: number;
  /** Milliseconds that they took. */
  busy: number;
  /** The `fetch`, XHR, beacon and socket sends that they or their microtasks began. */
  requests: number;
  /** The longest that its policy kept a timer waiting, in milliseconds. */
  heldFor: number;
  /** Timers that were cancelled while overdue, and natively would have fired. */
  cancelled: number;
}

export interface ReportSource extends Place, Counts {}

/** What timers did during one stay in the background. It is plain JSON. */
export interface Report {
  /** Milliseconds. */
  hiddenFor: number;
  /** The page's. */
  policy: BackgroundPolicy;
  /** How often timers woke the page. */
  wakeUps: number;
  /** What kept the page awake: background modes, `grace`, and `keepAwake` with its label. */
  awake: string[];
  /** The costliest first: 50 at most, and one for the rest. */
  sources: ReportSource[];
}
