import { compileRequests } from '../background/requests.js';
import { Object } from '../host/builtins.js';
import type { Host } from '../host/host.js';
import type { BackgroundPolicy } from '../timers/settings.js';
import { BOOLEAN, DURATION, isDuration, oneOf, POLICY, SHARE } from '../timers/rules.js';
import type { Rules } from '../timers/rules.js';

export interface Options {
  /** What timeouts and intervals do in a hidden tab. Default: `auto`. */
  background?: BackgroundPolicy;
  /**
   * Policies for the timers that make these requests, such as `{ '/api/stats': 'pause' }`. A pattern
   * is a path or a URL, with `*` for any text, and after `#` a GraphQL or JSON-RPC operation.
   */
  requests?: Record<string, Exclude<BackgroundPolicy, 'freeze'>>;
  /**
   * With `auto`, the default, timers join only frames that are coming anyway. With a number, frames
   * are requested for any deadline within that many ms.
   */
  sleepThreshold?: 'auto' | number;
  /**
   * How late a timer may be to share a wake-up, as a share of its delay from 0 to 1. Default: a
   * tenth, and at most one frame.
   */
  tolerance?: number;
  /**
   * How many ms work gets to finish once the page is hidden. Default: 0 under `pause`, and 60,000
   * under `doze`.
   */
  grace?: number;
  /** Under `doze`, the ms between two wake-ups for routine, at least 1,000. Default: 60,000. */
  wakeEvery?: number;
  /**
   * Under `pause` and `doze`, `auto` keeps timers going while the page plays sound, shows
   * picture-in-picture, captures, has a window or a WebRTC connection open, or holds a Web Lock.
   * Default: `auto`.
   */
  backgroundModes?: 'auto' | 'none';
  /** `missing` installs only the functions that this browser lacks. Default: `all`. */
  globals?: 'all' | 'missing';
  /** Where the page serves `dist/clock-worker.js`. Default: an inline worker. */
  workerUrl?: string | object;
  /** Keeps each replaced global as `originalSetTimeout` and so on, and records timers' origins. */
  dev?: boolean;
  /** A virtual host from `frame-timers/testing`. Default: the browser. */
  host?: Host;
}

export const OPTION_RULES: Rules = {
  background: POLICY,
  requests: [
    'a plain object',
    // A bad entry throws an error of its own.
    (value) =>
      Object.prototype.toString.call(value) === '[object Object]' &&
      !!compileRequests(value as Options['requests']),
  ],
  sleepThreshold: [
    'auto or a finite number >= 0',
    (value) => value === 'auto' || isDuration(value),
  ],
  tolerance: SHARE,
  grace: DURATION,
  wakeEvery: ['a finite number >= 1000', (value) => isDuration(value) && value >= 1000],
  backgroundModes: /* @__PURE__ */ oneOf('auto', 'none'),
  globals: /* @__PURE__ */ oneOf('all', 'missing'),
  workerUrl: ['a URL', (value) => !!value && /string|object/.test(typeof value)],
  dev: BOOLEAN,
  host: ['a virtual host', (value) => typeof (value as Host | null)?.watchPage === 'function'],
};
