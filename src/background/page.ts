import type { Settings } from '../settings.js';

/**
 * `entered` is the background by hand, on a page that the browser does not throttle. `cached` is
 * the back/forward cache.
 */
export type Presence = 'foreground' | 'entered' | 'hidden' | 'cached';

export type ModeName = 'sound' | 'picture-in-picture' | 'capture' | 'window';

/** One call of `keepAwake`. */
export interface BackgroundTask {
  readonly background: 'throttle' | 'run';
  readonly label: string | undefined;
}

/** All that a ruling depends on, apart from the timer. */
export interface Page {
  readonly settings: Settings;
  presence: Presence;
  /** When it last left the foreground. */
  leftAt: number;
  modes: readonly ModeName[];
  readonly tasks: BackgroundTask[];
}

export function createPage(settings: Settings): Page {
  return { settings, presence: 'foreground', leftAt: 0, modes: [], tasks: [] };
}
