/* What gives a runtime another core: virtual time, and a fake clock that goes. */
import type { Host, OuterClock } from '../host/host.js';
import { isRealBrowser } from '../host/platform.js';
import type { Reporter } from '../report-port.js';
import type { Settings } from '../settings.js';
import { createCore } from '../runtime.js';
import type { Core, CoreSlot } from '../timers/core.js';
import { createImmediates } from '../timers/immediates.js';

const findFakeOf = (host: Host): OuterClock | undefined =>
  isRealBrowser() ? host.outerClock?.() : undefined;

/** Whether the host captured the functions of a fake clock, which has since been taken away. */
export const hasLostItsClock = (host: Host): boolean => findFakeOf(host)?.isGone() === true;

/** A core that was made under a browser's fake clock lasts only as long as that clock. */
export function createSlot(makeCore: (reporters: Reporter[]) => Core): CoreSlot {
  let core = makeCore([]);
  if (findFakeOf(core.host) === undefined) return { core };
  return {
    get core() {
      if (hasLostItsClock(core.host)) {
        core.background.disconnect();
        core = makeCore(core.reporters);
      }
      return core;
    },
    set core(other) {
      core = other;
    },
  };
}

/**
 * Gives a runtime a new core on another host, and returns a function that gives the old one back.
 * Timers that were set before go on where they are, and can still be cancelled.
 */
export function swapCore(
  slot: CoreSlot,
  host: Host,
  settings: Settings,
  cancelNative: Host['cancelNative'],
): () => void {
  const old = slot.core;

  const cancelEarlier: Host['cancelNative'] = (name, handle) => {
    const timer = old.timers.findTimer(+(handle as number));
    if (timer === undefined) cancelNative?.(name, handle);
    else old.loop.endTimer(timer);
  };

  slot.core = createCore({ ...host, cancelNative: cancelEarlier }, settings, old.reporters);
  slot.core.background.page.awakeRequests.push(...old.background.page.awakeRequests);
  return () => {
    const { timers, loop } = slot.core;
    slot.core = old;
    // React's scheduler stops for good if an immediate of its own is lost.
    const immediates = timers
      .allTimers()
      .filter(({ kind, traits }) => kind === 'immediate' && traits.task === undefined);
    for (const timer of immediates.sort((a, b) => a.serial - b.serial)) {
      const { setImmediate } = createImmediates(slot, timer.traits);
      loop.endTimer(timer);
      setImmediate(timer.callback as (...args: unknown[]) => unknown, ...timer.args);
    }
    old.background.applySettings();
  };
}
