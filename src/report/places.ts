/* Says which place a timer comes from. */
import type { ReportPort, TimerFacts } from './port.js';
import { findWrapperFrames, originOf } from './origin.js';
import type { Place } from './types.js';

const MAX_TEXT = 200;

export interface Places {
  of(timer: TimerFacts): Place;
  /** It sets timers, so it must be called outside the loop. */
  learnWrappers(): void;
}

export function createPlaces(port: ReportPort): Places {
  let wrapperFrames: string[] = [];

  function of(timer: TimerFacts): Place {
    const { name, scope, label, origin, kind, period, policy, pattern, awakeBecause } = timer;
    return {
      name: name.slice(0, MAX_TEXT),
      scope: scope?.slice(0, MAX_TEXT),
      label: label?.slice(0, MAX_TEXT),
      origin: origin && originOf(origin, wrapperFrames),
      kind,
      period,
      policy,
      pattern,
      awakeBecause: pattern === undefined ? undefined : awakeBecause,
    };
  }

  return {
    of,
    learnWrappers() {
      const hasOrigins = port.timers().some(({ origin }) => origin !== undefined);
      if (hasOrigins) wrapperFrames = findWrapperFrames(port);
    },
  };
}
