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
  /** With `paths`, the pattern of `requests` that its requests matched, whether or not it took that policy. */
  pattern?: string;
  /** Under `doze`, or where `requests` names its request, why its last run was not put off. */
  awakeBecause?:
    AwakeReason | 'short delay' | 'keepAwake' | 'write' | 'other requests' | 'polls on some runs';
}

/** Requests of one method and pattern. Both are `*` for those past a source's first ten. */
export interface ReportPath {
  method: string;
  /** As `requests` takes it, with `*` in place of ids and tokens. */
  pattern: string;
  /** Whether they are known to change nothing: a GET or a HEAD, or a GraphQL query with a name. */
  isRead: boolean;
  count: number;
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
  /** With `paths`, its requests. */
  paths?: ReportPath[];
  /** With `paths`, the writes that have no path, such as those to a socket or to storage. */
  otherWrites?: number;
}

export interface ReportSource extends Place, Counts {}

/** What timers did during one stay in the background, or a part of it. It is plain JSON. */
export interface Report {
  /** Milliseconds. */
  hiddenFor: number;
  /** The page's. */
  policy: BackgroundPolicy;
  /** How often timers woke the page. */
  wakeUps: number;
  /** WebSockets that had been open, and closed. */
  socketsClosed: number;
  /** What kept the page awake: background modes, `grace`, and `keepAwake` with its label. */
  awake: string[];
  /** The costliest first: 50 at most, and one for the rest. */
  sources: ReportSource[];
}
