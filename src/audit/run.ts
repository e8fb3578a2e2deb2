/* What one run of the audit leaves to be judged. Its times are in ms after the tab was hidden. */
import type { RequestName } from '../report/request-names.js';
import type { Report, ReportSource } from '../report/types.js';
import type { PageEvent, Settings } from './page/protocol.js';

/** The timer whose run did something, and the line that set it. */
export interface Timer {
  id: string;
  where: string | undefined;
}

/** A request that went to a server. A batch has one of these for each operation. */
export interface Call extends RequestName {
  at: number;
  /** The same for the calls of one batch. */
  request: number;
  /** What tells one job from another of the same pattern. It is never printed. */
  subject: string;
  /** 0 if it failed, and unset if it was cancelled or is still open. */
  status: number | undefined;
  from: 'page' | 'frame' | 'worker';
  timer?: Timer;
}

export interface Happening extends Pick<PageEvent, 'at' | 'kind' | 'text'> {
  timer?: Timer;
}

export interface NamedSource extends ReportSource {
  title: string;
}

export interface Times {
  /** Rates are counted from here to the return. */
  steadyAt: number;
  shownAt: number;
  /** The page was watched until then. */
  endAt: number;
  /** By this much, two runs may differ in when they do something. */
  leeway: number;
}

/** All its text is masked. */
export interface Run extends Times {
  browser: string;
  /** Where the page was as it was hidden. */
  url: string;
  hasPasswordField: boolean;
  /** Those that were in force. */
  settings: Settings & Required<Pick<Settings, 'background'>>;
  /** Set if the page installs frame-timers itself. */
  ownSettings: Settings | undefined;
  calls: Call[];
  events: Happening[];
  /** For each second that had any. */
  wakeUps: { at: number; count: number }[];
  /** Of the whole time hidden. */
  report: Report;
  /** Those that ran in the steady state, and those that were cancelled while overdue. */
  steadySources: NamedSource[];
  cancelledSources: NamedSource[];
  /** What the step `after()` threw. */
  stepError: string | undefined;
}
