/* The one hook through which the core tells optional entries what happens. They do the describing. */
import type { Output } from '../background/output.js';
import type { Timer } from './timer.js';
import type { Timing } from './timing.js';

/**
 * - `set`, `fire` and `cancel` have their timer. The last two come just before the deed.
 * - `output` has the timer whose run has made a request or a write.
 * - `wake` and `frame`: the browser has called us.
 * - `return` comes while timers are still held.
 * - `foreground` or `background` follows each change of the page's state or settings.
 */
export type EventType =
  'set' | 'fire' | 'cancel' | 'output' | 'wake' | 'frame' | 'return' | 'foreground' | 'background';

/** It runs inside the core, so it must not throw, or set or clear timers. */
export type Listener = (type: EventType, timing: Timing, timer?: Timer, output?: Output) => void;

export function emit(type: EventType, timing: Timing, timer?: Timer, output?: Output): void {
  (timing.host.listener as Listener | undefined)?.(type, timing, timer);
  const { listeners } = timing.page.context;
  if (listeners.size > 0) for (const listener of listeners) listener(type, timing, timer, output);
}
