import type { PendingTimer } from '../timers/pending.js';
import type { Listener } from '../timers/events.js';
import type { VirtualBrowser } from './virtual-browser.js';

/** The longest chain of callbacks, each set by the one before, in one instant of virtual time. */
const MAX_DEPTH = 10_000;
/** The most timers made in one instant, for a loop that fans out. */
const MAX_CREATED = 250_000;

export interface LoopGuard {
  readonly listener: Listener;
  /** Throws if callbacks keep setting others while no time passes. */
  check(): void;
  /** Starts to count afresh. */
  reset(): void;
}

type Named = Pick<PendingTimer, 'kind' | 'handle' | 'label' | 'name' | 'origin'>;

/** Ends a sentence. */
export function nameTimer({ kind, handle, label, name, origin }: Named): string {
  const where = origin ? `, made here:\n${origin}` : '. The dev option shows where it was made.';
  return `${kind} ${handle}, "${label || name || 'anonymous'}"${where}`;
}

/** A large batch is no loop, so depth is counted, by the handles that existed at each level. */
export function createLoopGuard(browser: VirtualBrowser): LoopGuard {
  let instant: number | undefined;
  let firstHandle = 0;
  let levelEnd = 0;
  let depth = 0;
  let culprit: Named | undefined;

  return {
    listener(type, _, timer) {
      if (type !== 'fire' || timer === undefined) return;
      if (browser.time !== instant) {
        instant = browser.time;
        firstHandle = levelEnd = browser.lastHandle;
        depth = 0;
      } else if (timer.handle > levelEnd) {
        levelEnd = browser.lastHandle;
        depth++;
        if (depth <= MAX_DEPTH && levelEnd - firstHandle <= MAX_CREATED) return;
        const { kind, handle, traits, callback, origin } = timer;
        culprit = { kind, handle, origin, label: traits.label, name: callback.name };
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
