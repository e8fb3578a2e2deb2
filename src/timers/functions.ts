import type { TimerTraits } from '../loop/timer.js';
import { createAnimationFrames } from './animation-frames.js';
import type { AnimationFrames } from './animation-frames.js';
import type { CoreSlot } from './core.js';
import { createObserveFrames } from './frame-observers.js';
import type { ObserveFrames } from './frame-observers.js';
import { scopeOf } from './scope-records.js';
import { createIdleCallbacks } from './idle-callbacks.js';
import type { IdleCallbacks } from './idle-callbacks.js';
import { createImmediates } from './immediates.js';
import type { Immediates } from './immediates.js';
import { createScheduler } from './schedule.js';
import type { Scheduler } from './schedule.js';
import { createTimeouts } from './timeouts.js';
import type { Timeouts } from './timeouts.js';

/** What a runtime and a scope both have. */
export interface TimerFunctions
  extends Timeouts, Immediates, AnimationFrames, IdleCallbacks, Scheduler {
  /** Calls back in every frame, until it is paused or stopped. */
  observeFrames: ObserveFrames;
}

export function createTimerFunctions(slot: CoreSlot, traits?: TimerTraits): TimerFunctions {
  return {
    ...createTimeouts(slot, traits),
    ...createImmediates(slot, traits),
    ...createAnimationFrames(slot, traits),
    ...createIdleCallbacks(slot, traits),
    ...createScheduler(slot, traits),
    observeFrames: createObserveFrames(slot, scopeOf(traits)),
  };
}
