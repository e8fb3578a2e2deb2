/* What the audit's script tells the command. It goes by the console, which no policy of a page blocks. */
import type { Options } from '../../install/options.js';
import type { RequestName } from '../../report/request-names.js';
import type { ReportSource } from '../../report/types.js';

export type Settings = Pick<Options, 'background' | 'grace' | 'wakeEvery' | 'requests'>;

export interface PageConfig {
  /** Starts each message, and tells it from the page's own. */
  mark: string;
  /** The first run acts as without frame-timers, whatever the page asks for. */
  isNative: boolean;
  /** They overrule the page's own. */
  settings: Settings;
}

/** What timers did in one second of the wall clock. */
export interface Slice {
  type: 'slice';
  at: number;
  wakeUps: number;
  awake: string[];
  sources: ReportSource[];
}

/** The timer whose run did something. Those that continue a timer have its id. */
export interface Cause {
  id: string;
  origin: string;
}

/** A `fetch`, an XHR or a beacon of the top page. */
export interface Send {
  type: 'send';
  at: number;
  method: string;
  url: string;
  names: RequestName[];
  timer?: Cause;
}

/** What a user may be waiting for. */
export type Effect =
  'title' | 'icon' | 'notification' | 'sound' | 'download' | 'navigation' | 'dialog';

export interface PageEvent {
  type: 'event';
  at: number;
  /** `close` and `ping` are a socket's. `ping` and `storage` are told only of timers. */
  kind: Effect | 'error' | 'close' | 'ping' | 'storage';
  text: string;
  timer?: Cause;
}

export type Message =
  | Slice
  | Send
  | PageEvent
  | { type: 'install'; settings: Settings }
  /** The browser's cache has answered the last request for this URL. */
  | { type: 'cached'; url: string }
  | { type: 'hidden' }
  | { type: 'shown' };

export const SLICE_LENGTH = 1000;
/** Stack frames in this script are known for ours by its name. */
export const SCRIPT_URL = 'audit:/frame-timers.min.js';
