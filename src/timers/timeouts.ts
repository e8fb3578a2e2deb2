import { Error, Object } from '../builtins.js';
import { max } from '../math.js';
import type { OuterClock } from '../host/host.js';
import { MAX_NESTING, SHORT_DELAY } from '../loop/timer.js';
import type { Role, Timer, TimerKind, TimerTraits } from '../loop/timer.js';
import { requireFunction } from '../rules.js';
import type { Core, CoreSlot } from './core.js';
import { admit } from './scope-records.js';
import type { Handle } from './handles.js';

type SetTimer = <Args extends unknown[]>(
  handler: ((...args: Args) => unknown) | string,
  delay?: number,
  ...args: Args
) => number;

export interface Timeouts {
  setTimeout: SetTimer;
  setInterval: SetTimer;
  clearTimeout(handle?: Handle): void;
  clearInterval(handle?: Handle): void;
}

const KINDS: readonly TimerKind[] = ['timeout', 'interval'];

function roleOf({ kind, delay }: Timer, isClamped: boolean): Role {
  if (kind === 'interval' || delay > SHORT_DELAY) return 'timed';
  return isClamped ? 'chained' : 'short';
}

/**
 * Starts a timeout or an interval, with HTML's nesting clamp. An outer clock has its own.
 * https://html.spec.whatwg.org/#timer-initialisation-steps
 */
export function startTimeout(
  core: Core,
  timer: Timer,
  delay: number,
  clock: OuterClock | undefined,
  isInChain = true,
): void {
  const { nesting } = core.loop.state;
  const isClamped = nesting > MAX_NESTING;
  timer.delay = delay;
  timer.nesting = isInChain ? nesting + 1 : 0;
  const wait = isClamped && clock === undefined ? max(delay, SHORT_DELAY) : delay;
  core.launchTimer(timer, roleOf(timer, isClamped), wait, clock);
}

export function createTimeouts(slot: CoreSlot, traits?: TimerTraits): Timeouts {
  function setStringHandler(
    site: Error | undefined,
    kind: TimerKind,
    code: unknown,
    delay: number,
  ): number {
    const { host, loop, openTimer } = slot.core;
    // The native function goes first: it throws where Trusted Types refuse the string.
    const [cancel, nativeHandle] = host.startTimer(code, delay, kind === 'interval');
    // A content security policy has refused it.
    if (nativeHandle === 0) return 0;
    const [cancelEnd] =
      kind === 'interval' ? [] : host.startTimer(() => loop.endTimer(timer), delay);
    const timer = openTimer(site, kind, () => {}, traits ?? slot.lentTraits);
    timer.onEnd = () => {
      cancel();
      cancelEnd?.();
    };
    timer.delay = delay;
    timer.deadline = timer.setAt + delay;
    return admit(timer, loop);
  }

  function createSetter(name: string, kind: TimerKind): SetTimer {
    // Rest parameters alone: beside `arguments`, they cost Firefox as much as the rest of the call.
    const set = (...args: unknown[]): number => {
      const handler = args[0];
      if (args.length === 0) requireFunction(name, handler);
      // `| 0` is Web IDL's conversion to `long`, which wraps at 2^31.
      // https://webidl.spec.whatwg.org/#abstract-opdef-converttoint
      const asked = (args[1] as number) | 0;
      const delay = asked > 0 ? asked : 0;
      const { core } = slot;
      const site = core.settings.dev === true ? new Error() : undefined;
      if (typeof handler !== 'function') return setStringHandler(site, kind, handler, delay);
      const timer = core.openTimer(
        site,
        kind,
        handler as Timer['callback'],
        traits ?? slot.lentTraits,
      );
      if (args.length > 2) timer.args = args.slice(2);
      startTimeout(core, timer, delay, core.host.outerClock?.());
      return admit(timer, core.loop);
    };
    return Object.defineProperties(set, { name: { value: name }, length: { value: 1 } });
  }

  return {
    setTimeout: createSetter('setTimeout', 'timeout'),
    setInterval: createSetter('setInterval', 'interval'),
    clearTimeout: (handle = 0) => slot.core.cancelHandle(handle, KINDS, 'clearTimeout'),
    clearInterval: (handle = 0) => slot.core.cancelHandle(handle, KINDS, 'clearTimeout'),
  };
}
