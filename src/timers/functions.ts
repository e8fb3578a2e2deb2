/* The ten functions. They read their arguments as a browser does, and leave the rest to `lifecycle.ts`. */
import { Error, Object } from '../host/builtins.js';
import { readIdleTimeout, requireCallback } from '../missing/arguments.js';
import { currentTiming } from './core.js';
import type { Core } from './core.js';
import { hasDeadline } from './kinds.js';
import { cancelTimer, startTimer } from './lifecycle.js';
import { FUNCTION_NAMES } from '../host/timer-names.js';
import type { TimerKind } from '../host/timer-names.js';
import type { TimerRequest, Traits } from './timer.js';
import { IS_REAL_BROWSER } from '../host/platform.js';

/** What a cancel function takes. With `@types/node`, the global functions are typed as Node's. */
export type Handle = number | { hasRef(): boolean } | null;

type SetTimer = <Args extends unknown[]>(
  handler: ((...args: Args) => unknown) | string,
  delay?: number,
  ...args: Args
) => number;

interface IdleDeadline {
  readonly didTimeout: boolean;
  timeRemaining(): number;
}

export interface TimerFunctions {
  setTimeout: SetTimer;
  setInterval: SetTimer;
  setImmediate<Args extends unknown[]>(callback: (...args: Args) => unknown, ...args: Args): number;
  requestAnimationFrame(callback: (timestamp: number) => unknown): number;
  requestIdleCallback(
    callback: (deadline: IdleDeadline) => unknown,
    options?: { timeout?: number },
  ): number;
  clearTimeout(handle?: Handle): void;
  clearInterval(handle?: Handle): void;
  clearImmediate(handle?: Handle): void;
  cancelAnimationFrame(handle?: Handle): void;
  cancelIdleCallback(handle?: Handle): void;
}

function cancel(core: Core, kind: TimerKind, handle: Handle | undefined): void {
  const number = +(handle as number);
  for (const timing of core.timings) {
    const table = timing.tables[kind];
    // `| 0` is Web IDL's conversion to `long`. A fake clock's handles are larger.
    const timer = table.get(number) ?? table.get(number | 0);
    if (!timer || timing.host.isGone()) continue;
    if (timer.traits.use !== 'task' && timer.traits.use !== 'frameObserver') cancelTimer(timer);
    return;
  }
  // What is not ours may be from before the install. Node's immediates are objects, and it miscounts them if given a number.
  if (!handle || (kind === 'immediate' && !IS_REAL_BROWSER && !Object(handle).hasRef)) return;
  for (const host of [core.context.settings.host, core.findHost()]) {
    const isPrivate = hasDeadline({ kind }) && host?.privateHandles.has(number);
    if (!isPrivate) host?.[FUNCTION_NAMES[kind][1]](handle);
  }
}

/** With `dev`, each function makes an error, so that its stack starts at the caller. */
export const wantsSite = (core: Core): boolean | undefined => core.context.settings.dev;

/** A scope's functions have its traits. */
export function createTimerFunctions(core: Core, ownTraits?: Traits): TimerFunctions {
  function start(
    kind: TimerKind,
    callback: TimerRequest['callback'],
    args: unknown[],
    delay: number,
    site: Error | undefined,
  ): number {
    const request = { kind, callback, args, delay, traits: ownTraits ?? core.lentTraits, site };
    return startTimer(currentTiming(core), request).handle;
  }

  function createSetter(name: 'setTimeout' | 'setInterval', kind: TimerKind): SetTimer {
    const set = (...args: unknown[]): number => {
      // A string is the browser's to run, or to refuse.
      if (typeof args[0] !== 'function')
        return currentTiming(core).host[name](...(args as [string])) as number;
      // `| 0` is Web IDL's conversion to `long`, which wraps at 2^31.
      // https://webidl.spec.whatwg.org/#abstract-opdef-converttoint
      const delay = (args[1] as number) | 0;
      const site = wantsSite(core) ? new Error() : undefined;
      return start(kind, args[0] as () => void, args.slice(2), delay > 0 ? delay : 0, site);
    };
    return Object.defineProperties(set, { name: { value: name }, length: { value: 1 } });
  }

  return {
    setTimeout: createSetter('setTimeout', 'timeout'),
    setInterval: createSetter('setInterval', 'interval'),

    setImmediate(callback, ...args) {
      requireCallback('setImmediate', callback);
      const site = wantsSite(core) ? new Error() : undefined;
      return start('immediate', callback as () => void, args, 0, site);
    },

    requestAnimationFrame(callback) {
      requireCallback('requestAnimationFrame', callback);
      const site = wantsSite(core) ? new Error() : undefined;
      return start('animationFrame', callback, [], 0, site);
    },

    requestIdleCallback(callback, options = {}) {
      requireCallback('requestIdleCallback', callback);
      const site = wantsSite(core) ? new Error() : undefined;
      return start('idleCallback', callback, [], readIdleTimeout(options), site);
    },

    clearTimeout: (handle = 0) => cancel(core, 'timeout', handle),
    clearInterval: (handle = 0) => cancel(core, 'interval', handle),
    clearImmediate: (handle) => cancel(core, 'immediate', handle),
    cancelAnimationFrame: (handle) => cancel(core, 'animationFrame', handle),
    cancelIdleCallback: (handle) => cancel(core, 'idleCallback', handle),
  };
}
