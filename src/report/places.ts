/* Says which place a timer comes from, in the page's own text: nothing here is masked. */
import type { ReportPort, TimerFacts } from './port.js';
import { findWrapperFrames, originOf } from './origin.js';
import { remember } from './remember.js';
import type { Place } from './types.js';

export interface Places {
  of(timer: TimerFacts): Place;
  /** It sets timers, so it must be called outside the loop. */
  learnWrappers(): void;
}

export function createPlaces(port: ReportPort): Places {
  const readerBelow = (wrappers: string[]): ((stack: string) => string) =>
    remember((stack) => originOf(stack, wrappers));
  let readOrigin = readerBelow([]);

  return {
    of: ({ name, scope, label, origin, kind, period, policy, pattern, awakeBecause }) => ({
      name,
      scope,
      label,
      origin: origin && readOrigin(origin),
      kind,
      period,
      policy,
      pattern,
      awakeBecause: pattern === undefined ? undefined : awakeBecause,
    }),
    learnWrappers() {
      const hasOrigins = port.timers().some(({ origin }) => origin !== undefined);
      if (hasOrigins) readOrigin = readerBelow(findWrapperFrames(port));
    },
  };
}
