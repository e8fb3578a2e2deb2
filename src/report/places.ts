/* Says which place a timer comes from, and why `doze` leaves it awake. */
import type { ReportPort, TimerFacts } from './port.js';
import { findWrapperFrames, originOf } from './origin.js';
import { keyOf } from './tally.js';
import type { Place } from './types.js';

const MAX_TEXT = 200;
/** A place whose delay has changed at this many runs has had time to repeat itself. */
const VARYING_RUNS = 4;
const MAX_REMEMBERED = 1000;

export interface Places {
  /** For a timer that is waiting. */
  of(timer: TimerFacts): Place;
  /** For a timer that fires now. */
  ofRun(timer: TimerFacts): Place;
  /** It sets timers, so it must be called outside the loop. */
  learnWrappers(): void;
}

export function createPlaces(port: ReportPort): Places {
  const delays = new Map<string, { last: number; changes: number }>();
  let wrapperFrames: string[] = [];

  function of({ name, scope, label, origin, kind, period, policy }: TimerFacts): Place {
    return {
      name: name.slice(0, MAX_TEXT),
      scope: scope?.slice(0, MAX_TEXT),
      label: label?.slice(0, MAX_TEXT),
      origin: origin && originOf(origin, wrapperFrames),
      kind,
      period,
      policy,
    };
  }

  function hasVaryingDelay(place: Place, delay: number): boolean {
    const key = keyOf(place);
    const { last = delay, changes = 0 } = delays.get(key) ?? {};
    if (delays.size === MAX_REMEMBERED) delays.clear();
    delays.set(key, { last: delay, changes: changes + (delay === last ? 0 : 1) });
    return delay !== last && changes + 1 >= VARYING_RUNS;
  }

  return {
    of,

    ofRun(timer) {
      const place = of(timer);
      const varies = timer.awakeBecause === 'too few runs' && hasVaryingDelay(place, timer.delay);
      return { ...place, awakeBecause: varies ? 'delay varies' : timer.awakeBecause };
    },

    learnWrappers() {
      const hasOrigins = port.timers().some(({ origin }) => origin !== undefined);
      if (hasOrigins) wrapperFrames = findWrapperFrames(port);
    },
  };
}
