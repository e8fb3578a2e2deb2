/* What the audit's script tells the command. It goes by the console, which no policy of a page blocks. */
import type { ReportSource } from '../../report/types.js';
import type { BackgroundPolicy } from '../../timers/settings.js';

export interface Settings {
  background?: BackgroundPolicy;
  grace?: number;
  wakeEvery?: number;
}

export interface PageConfig {
  /** Starts each message, and tells it from the page's own. */
  mark: string;
  /** The first run acts as without frame-timers, whatever the page asks for. */
  isNative: boolean;
  /** From the flags. They overrule the page's own. */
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

export interface Incident {
  type: 'error' | 'socket';
  at: number;
  text: string;
}

export type Message =
  Slice | Incident | { type: 'install'; settings: Settings } | { type: 'hidden' | 'shown' };

export const SLICE_LENGTH = 1000;
/** Stack frames in this script are known for ours by its name. */
export const SCRIPT_URL = 'audit:/frame-timers.min.js';
