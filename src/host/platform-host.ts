/* Makes a host of the timer functions that the platform has, and supplies those that it lacks. */
import { createIdleCallbacks } from '../missing/idle-callbacks.js';
import type { IdlePlatform } from '../missing/idle-callbacks.js';
import { createImmediates } from '../missing/immediates.js';
import { realm, Set } from './builtins.js';
import type { Host, TimerGlobals } from './host.js';
import { pageState, watchPage } from './page-events.js';
import { IS_REAL_BROWSER, IS_REAL_PAGE } from './platform.js';
import { openWorkerClock } from './worker-clock.js';
import type { ImmediatePlatform, Immediates } from '../missing/immediates.js';
import { ROUNDING } from './clock.js';

/** Where there are no animation frames, as in Node and in shared and service workers. */
const FALLBACK_FRAME_LENGTH = 16;

/** The page's and the queue's. Their channels stay open, so all hosts of a browser share them. */
let browserImmediates: [Immediates, Immediates] | undefined;

/**
 * `globals` are bound functions. `first` are those that were global when we loaded. It starts nothing.
 */
export function createPlatformHost(
  globals: TimerGlobals,
  first: TimerGlobals,
  isFake: boolean,
  isGone: () => boolean,
): Host {
  const isBrowser = IS_REAL_BROWSER && !isFake;
  const { Date, performance } = realm;
  const clock = typeof performance?.now === 'function' ? performance : Date;
  const now = clock.now.bind(clock);
  const { setTimeout, clearTimeout } = globals as Host;

  const immediatePlatform: ImmediatePlatform = {
    MessageChannel: IS_REAL_BROWSER ? realm.MessageChannel : undefined,
    addEventListener: realm.addEventListener,
    // For Jest's jsdom. React's scheduler saves our function, and stops for good if a call is lost
    // with a fake clock. So each runs on the real clock or the fake, whichever is sooner.
    setTimeout: IS_REAL_BROWSER
      ? setTimeout
      : (callback) => new Set([first, globals]).forEach((one) => one.setTimeout!(callback)),
  };
  const make = (): [Immediates, Immediates] => [
    createImmediates(immediatePlatform),
    createImmediates(immediatePlatform),
  ];
  const immediates = IS_REAL_BROWSER ? (browserImmediates ??= make()) : make();
  const timers = {
    requestAnimationFrame: (callback: FrameRequestCallback) =>
      setTimeout(() => callback(now()), FALLBACK_FRAME_LENGTH),
    cancelAnimationFrame: clearTimeout,
    ...immediates[0],
    ...globals,
    now,
    hasFrames: () => isBrowser && IS_REAL_PAGE && pageState() === 'visible',
  };

  // A fake clock stands still inside a callback, and a loop that waits for its deadline must end.
  let creep = 0;
  const idleNow = isBrowser ? now : (): number => now() + (creep += ROUNDING);

  return {
    ...createIdleCallbacks({ ...timers, now: idleNow } as IdlePlatform),
    ...timers,
    // The page's `setImmediate` may be another polyfill, which may be built on our own timers.
    postTask: immediates[1].setImmediate,
    kind: isBrowser ? 'browser' : 'foreign',
    privateHandles: new Set(),
    // A test may fake the date alone, at any time.
    wallNow: isBrowser ? Date.now : () => realm.Date.now(),
    pageState,
    watchPage,
    openWorkerClock,
    isGone,
  } as Host;
}
