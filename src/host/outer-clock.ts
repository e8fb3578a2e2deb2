import { createDictionary, realm, Symbol } from '../builtins.js';
import { TIMER_NAMES } from '../timer-names.js';
import { takeClocks } from './clock.js';
import type { NativeCancel, OuterClock } from './host.js';
import { isNative, isRealBrowser, ownValue } from './platform.js';

/** Sinon, and so Jest and Vitest, mark each fake with its `clock`. They and Playwright mark `Date`. */
type Marked = { clock?: unknown; isFake?: boolean } | undefined;

/** On a function that `watchTimers()` has wrapped, the original. */
export const UNWATCHED = /* @__PURE__ */ Symbol.for('frame-timers.unwatched');

/** A leak check lists the runtime's timers, and must not also list those that wait for them. */
export function readGlobal<Value>(name: string): Value {
  const value = (realm as Record<string, unknown>)[name] as { [UNWATCHED]?: Value } | undefined;
  return (value?.[UNWATCHED] ?? value) as Value;
}

/** Something that stands for the fake clock that has the global timer functions, if one has. */
export function findFakeClock(): unknown {
  const date = realm.Date as Marked;
  const isPlaywrights = date?.isFake === true && date.clock === undefined;
  return isPlaywrights ? date : (ownValue('setTimeout') as Marked)?.clock;
}

export type ReadGlobal = typeof readGlobal;

/**
 * Sinon's fake clock may leave some timer functions alone, and by the time that it goes those are
 * ours. The function that is returned gives them as they are now, and any other as it is then.
 */
export function keepUnfakedGlobals(): ReadGlobal {
  const kept = createDictionary<unknown, string>();
  if ((ownValue('setTimeout') as Marked)?.clock !== undefined) {
    for (const name of TIMER_NAMES) {
      if (readGlobal<Marked>(name)?.clock === undefined) kept[name] = readGlobal(name);
    }
  }
  return <Value>(name: string) => (name in kept ? kept[name] : readGlobal(name)) as Value;
}

/** The global timer functions as they are now, leaving out those that `isOurs`. */
export function takeOuterClock(read = readGlobal, isOurs?: (name: string) => boolean): OuterClock {
  function take<Name extends string>(name: Name): ((...args: unknown[]) => unknown) | undefined {
    const value = isOurs?.(name) ? undefined : read(name);
    return typeof value === 'function' ? (value as () => unknown) : undefined;
  }

  const setTimeout = read<Window['setTimeout']>('setTimeout');
  const setInterval = read<Window['setInterval']>('setInterval');
  const clearTimeout = read<Window['clearTimeout']>('clearTimeout');
  const clearInterval = read<Window['clearInterval']>('clearInterval');
  const requestIdleCallback = take('requestIdleCallback');
  const cancels: Record<NativeCancel, ReturnType<typeof take>> = {
    clearTimeout: take('clearTimeout'),
    clearImmediate: take('clearImmediate'),
    cancelAnimationFrame: take('cancelAnimationFrame'),
    cancelIdleCallback: take('cancelIdleCallback'),
  };
  const fake = findFakeClock();

  function cancelNative(name: NativeCancel, handle: unknown): void {
    // Node's immediates are objects. Given a number it throws, and miscounts those that are left.
    const upsetsNode =
      name === 'clearImmediate' &&
      fake === undefined &&
      typeof handle !== 'object' &&
      !isRealBrowser();
    // A native function refuses any `this` but the global object.
    if (!upsetsNode) cancels[name]?.call(undefined, handle);
  }

  return {
    ...takeClocks(),
    cancelNative,
    isGone: () => fake !== undefined && fake !== findFakeClock(),

    startTimer(handler, delay, repeat) {
      const handle = (repeat ? setInterval : setTimeout)(handler as TimerHandler, delay);
      return [() => (repeat ? clearInterval : clearTimeout)(handle), +handle];
    },

    requestIdle:
      requestIdleCallback &&
      ((callback, timeout = 0) => {
        const handle = requestIdleCallback(callback, timeout > 0 ? { timeout } : undefined);
        return () => cancelNative('cancelIdleCallback', handle);
      }),
  };
}

/** For a fake clock that is there before our globals, which then hide its marks. */
export function takeEarlierFake(read: ReadGlobal): OuterClock {
  const fake = findFakeClock();
  const { Date } = realm;
  let isGone = false;

  function wasTakenAway(): boolean {
    const hasLostDate = (Date as Marked)?.isFake === true && realm.Date !== Date;
    const isReplaced = (findFakeClock() ?? fake) !== fake;
    return hasLostDate || isReplaced || isNative(ownValue('setTimeout'));
  }

  return { ...takeOuterClock(read), isGone: () => (isGone ||= wasTakenAway()) };
}
