/* All that the policy depends on, apart from the timer. */
import { Set } from '../host/builtins.js';
import type { Host } from '../host/host.js';
import type { Listener } from '../timers/events.js';
import type { Settings } from '../timers/settings.js';
import type { Timer } from '../timers/timer.js';
import type { ModeWatcher } from './mode-watcher.js';
import type { NamedRequest } from './requests.js';

/**
 * `entered` is the background by hand, on a page that the browser does not throttle. `cached` is
 * the back/forward cache.
 */
export type Presence = 'foreground' | 'entered' | 'hidden' | 'cached';

/** One call of `keepAwake`. */
export interface AwakeRequest {
  readonly background: 'throttle' | 'run';
  readonly label: string | undefined;
}

/** What the wrappers of `output.ts` do for a runtime. */
interface OutputWatch {
  /** Whether runs are followed through their requests, and their writes are seen. */
  readonly seesRequests: boolean;
  readonly named: NamedRequest[];
  /** Called when a timer runs that has `auto` as its own policy, and may be a heartbeat. */
  watchSockets(): void;
}

/** What a runtime has been told, on whichever clock its timers run. */
export interface Context {
  readonly settings: Settings;
  readonly awakeRequests: Set<AwakeRequest>;
  readonly listeners: Set<Listener>;
  /** By `enterBackground()`. */
  isEntered?: boolean;

  // Only the page's own runtime wraps the platform, and so has the rest.
  modeWatcher?: ModeWatcher;
  watch?: OutputWatch;
}

export interface Page {
  readonly context: Context;
  presence: Presence;
  /** When it last left the foreground. */
  leftAt: number;
  /** How often it has returned. A run ends with the stay in which it began. */
  returns: number;
  /** For `doze`: the title as a run last found it, and when one found it changed. */
  title?: string;
  titleChangedAt?: number;
  /** Has these timers ask their policy again. */
  review(timers: Iterable<Timer>): void;
}

export function createContext(options: Partial<Settings>): Context {
  const settings: Settings = { background: 'auto', sleepThreshold: 'auto', ...options };
  return { settings, awakeRequests: new Set(), listeners: new Set() };
}

export function createPage(context: Context, review: Page['review']): Page {
  return {
    context,
    presence: 'foreground',
    leftAt: 0,
    returns: 0,
    review,
  };
}

/** `enterBackground()` and the page's own state are joined. Neither clears the other. */
export function readPresence(host: Host, { isEntered }: Context): Presence {
  const state = host.pageState();
  if (state !== 'visible') return state;
  return isEntered ? 'entered' : 'foreground';
}
