import { realm, Symbol } from '../builtins.js';
import { takeClocks } from './clock.js';
import type { NativeCancel, OuterClock } from './host.js';
import { isNative, ownValue } from './platform.js';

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

/** The global timer functions as they are now, leaving out those that `isOurs`. */
export function takeOuterClock(isOurs?: (name: string) => boolean): OuterClock {
  function take<Name extends string>(name: Name): ((...args: unknown[]) => unknown) | undefined {
    const value = isOurs?.(name) ? undefined : readGlobal(name);
    return typeof value === 'function' ? (value as () => unknown) : undefined;
  }

  const setTimeout = readGlobal<Window['setTimeout']>('setTimeout');
  const setInterval = readGlobal<Window['setInterval']>('setInterval');
  const { clearTimeout, clearInterval } = realm;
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
      name === 'clearImmediate' && fake === undefined && typeof handle !== 'object';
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
export function takeEarlierFake(): OuterClock {
  const fake = findFakeClock();
  const { Date } = realm;
  let isGone = false;

  function wasTakenAway(): boolean {
    const hasLostDate = (Date as Marked)?.isFake === true && realm.Date !== Date;
    const isReplaced = (findFakeClock() ?? fake) !== fake;
    return hasLostDate || isReplaced || isNative(ownValue('setTimeout'));
  }

  return { ...takeOuterClock(), isGone: () => (isGone ||= wasTakenAway()) };
}
