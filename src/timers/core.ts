/* What a runtime's functions share. They look here at each call, so virtual time reaches saved ones. */
import { readPresence } from '../background/page.js';
import type { Context } from '../background/page.js';
import type { FindHost } from '../host/find-host.js';
import { timersOf } from './table.js';
import type { Timer, Traits } from './timer.js';
import { closeTiming, createTiming, followPage } from './timing.js';
import type { Timing } from './timing.js';

export interface Core {
  /** Virtual time puts its own here for a while. */
  context: Context;
  findHost: FindHost;
  /** One for each clock that has been used, newest first. Outside tests there is only one. */
  timings: Timing[];
  /** Set while a package's call passes through a wrapper of the global functions. */
  lentTraits?: Traits;
}

export function dropIdleTimings(core: Core): void {
  core.timings = core.timings.filter((timing) => {
    const isIdle = timersOf(timing).length === 0;
    if (isIdle) closeTiming(timing);
    return !isIdle;
  });
}

/** Where a timer that is set now belongs. */
export function currentTiming(core: Core, followsGlobals?: boolean): Timing {
  const { context } = core;
  const host = context.settings.host ?? core.findHost(followsGlobals);
  for (const timing of core.timings) {
    if (timing.host !== host || timing.page.context !== context) continue;
    // A test that hid the document may have put it back with no event.
    const { presence } = timing.page;
    if (presence !== 'foreground' && presence !== readPresence(host, context)) followPage(timing);
    return timing;
  }
  dropIdleTimings(core);
  const timing = createTiming(host, context);
  core.timings.unshift(timing);
  followPage(timing);
  return timing;
}

/** To be called after any change to the context. */
export function applyContext(core: Core): void {
  for (const timing of core.timings) followPage(timing);
}

/** Under virtual time, the timers from before it are left out. */
export function allTimers({ timings, context }: Core): Timer[] {
  const { host } = context.settings;
  return timings.filter((timing) => !host || timing.host === host).flatMap(timersOf);
}
