import type { Settings } from '../settings.js';
import { createRunRecords } from './run-records.js';
import type { RunRecords } from './run-records.js';

/**
 * `entered` is the background by hand, on a page that the browser does not throttle. `cached` is
 * the back/forward cache.
 */
export type Presence = 'foreground' | 'entered' | 'hidden' | 'cached';

export type ModeName = 'sound' | 'picture-in-picture' | 'capture' | 'window' | 'WebRTC' | 'lock';

/** One call of `keepAwake`. */
export interface AwakeRequest {
  readonly background: 'throttle' | 'run';
  readonly label: string | undefined;
}

/** What `doze` knows of one stay in the background. */
export interface Dozing {
  readonly records: RunRecords;
  /** When the first timer became routine, or will. */
  startedAt?: number;
  /** When the page last woke for routine. */
  wokeAt?: number;
}

export const createDozing = (): Dozing => ({ records: createRunRecords() });

/** All that a ruling depends on, apart from the timer. */
export interface Page {
  readonly settings: Settings;
  presence: Presence;
  /** When it last left the foreground. */
  leftAt: number;
  modes: readonly ModeName[];
  readonly awakeRequests: AwakeRequest[];
  dozing: Dozing;
}

export function createPage(settings: Settings): Page {
  return {
    settings,
    presence: 'foreground',
    leftAt: 0,
    modes: [],
    awakeRequests: [],
    dozing: createDozing(),
  };
}
