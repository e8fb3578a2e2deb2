import type { ModeName } from '../page.js';
import type { watchCalls } from '../watch-calls.js';

/** One reason for which a hidden page goes on. */
export interface Mode {
  readonly reason: ModeName;
  /** Events in the document after which `isActive` may have changed. */
  readonly events?: readonly string[];
  /** Hears of the target of each such event. */
  see?(target: EventTarget): void;
  isActive(): boolean;
  /** Looks for what no event has told of. It is called as the page is hidden. */
  search?(): void;
}

/** What a mode is given to watch the platform with. */
export interface Watching {
  /** As the function of that name, and undone with the rest. */
  watchCalls<Self, Result>(...args: Parameters<typeof watchCalls<Self, Result>>): void;
  /** Has these events of a target outside the document count as changes. */
  listen(target: EventTarget, events: readonly string[]): void;
  /** To be called when a mode may have started with no event. */
  onChange(): void;
  now(): number;
}
