import type { PendingTimer } from '../timers/pending.js';
import type { TraceEvent } from '../timers/tracing.js';
import type { VirtualBrowser } from './virtual-browser.js';

/** The longest chain of callbacks, each set by the one before, in one instant of virtual time. */
const MAX_DEPTH = 10_000;
/** The most timers made in one instant, for a loop that fans out. */
const MAX_CREATED = 250_000;

export interface LoopGuard {
  onTrace(event: TraceEvent): void;
  /** Throws if callbacks keep setting others while no time passes. */
  check(): void;
  /** Starts to count afresh. */
  reset(): void;
}

/** Ends a sentence. */
export function nameTimer({ kind, handle, label, name, origin }: PendingTimer): string {
  const where = origin ? `, made here:\n${origin}` : '. The dev option shows where it was made.';
  return `${kind} ${handle}, "${label || name || 'anonymous'}"${where}`;
}

/** A large batch is no loop, so depth is counted, by the handles that existed at each level. */
export function createLoopGuard(browser: VirtualBrowser): LoopGuard {
  let instant: number | undefined;
  let firstHandle = 0;
  let levelEnd = 0;
  let depth = 0;
  let culprit: TraceEvent['timer'];

  return {
    onTrace({ time, timer }) {
      if (!timer) return;
      if (time !== instant) {
        instant = time;
        firstHandle = levelEnd = browser.lastHandle;
        depth = 0;
      } else if (timer.handle > levelEnd) {
        levelEnd = browser.lastHandle;
        depth++;
        if (depth > MAX_DEPTH || levelEnd - firstHandle > MAX_CREATED) culprit = timer;
      }
    },

    reset() {
      instant = culprit = undefined;
    },

    check() {
      if (!culprit) return;
      const last = nameTimer(culprit);
      instant = culprit = undefined;
      throw new Error(
        `advance: endless loop at ${browser.time} ms. Callbacks keep setting others while no time ` +
          `passes. The last was ${last}`,
      );
    },
  };
}
