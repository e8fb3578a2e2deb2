import type { Background } from '../background/background.js';
import type { Host } from '../host/host.js';
import type { Loop } from '../loop/event-loop.js';
import type { TimerTable } from '../loop/timer-table.js';
import type { TimerTraits } from '../loop/timer.js';
import type { Reporter } from '../report-port.js';
import type { Settings } from '../settings.js';
import type { TaskPort } from '../task-port.js';
import type { Handles } from './handles.js';
import type { Tracer } from './tracing.js';

/** The loop and the timers of one host. */
export interface Core extends Handles {
  readonly host: Host;
  readonly loop: Loop;
  readonly background: Background;
  readonly settings: Settings;
  readonly timers: TimerTable;
  /** The frame observers that have not been stopped. */
  readonly observers: { stop(): void }[];
  readonly tracers: Tracer[];
  /** A core that takes another's place shares them. */
  readonly reporters: Reporter[];
  /** Made when the scheduler first asks. */
  taskPort?: TaskPort;
}

/** A runtime's functions look here at each call, so virtual time reaches those that a page saved. */
export interface CoreSlot {
  core: Core;
  /** Set while a scope's call passes through a wrapper of the global functions. */
  lentTraits?: TimerTraits;
}
