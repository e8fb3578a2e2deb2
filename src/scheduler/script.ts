/* The build takes the core from the `FrameTimers` global. */
import * as core from '../index.js';
import { installScheduler } from './index.js';
import type { SchedulerOptions } from './index.js';

// A scheduler with no loop would be found by feature tests, and then fail.
if (core?.createScope === undefined) {
  throw new Error('frame-timers: load frame-timers.min.js before the scheduler.');
}

const script = (globalThis.document as Document | undefined)?.currentScript;
const globals = script?.dataset.globals?.trim().toLowerCase();
installScheduler({ globals } as SchedulerOptions);
