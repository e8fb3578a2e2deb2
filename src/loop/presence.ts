/* Where the page is, and what follows for the lanes when that or a policy changes. */
import type { BackgroundModeName, Cancel, Host, PageState } from '../host/host.js';
import { settle, sortByGrace } from './deadline-queue.js';
import { reportHeld } from './held-report.js';
import { isInForeground } from './state.js';
import type { LoopState, Presence } from './state.js';

export interface PresenceTracker {
  /** Starts to listen to the page, unless it already does. */
  connect(): void;
  disconnect(): void;
  setEntered(isEntered: boolean): void;
}

/** Brings the lanes in line with the settings and the page. */
export function applyPolicies(state: LoopState, now: number): void {
  settle(state, now);
  if (!isInForeground(state)) sortByGrace(state, now);
}

/** Joins the page's state with `enterBackground()`. Neither clears the other. */
export function createPresenceTracker(
  host: Host,
  state: LoopState,
  onPresence: () => void,
  onModes: () => void,
): PresenceTracker {
  const { wakefulness } = state;
  let pageState: PageState = 'visible';
  let byHand: Presence = 'foreground';
  let unwatch: Cancel | undefined;

  function hearModes(modes: BackgroundModeName[]): void {
    if (`${modes}` === `${wakefulness.modes}`) return;
    wakefulness.modes = modes;
    onModes();
  }

  function report(newState: PageState): void {
    pageState = newState;
    const presence = pageState === 'visible' ? byHand : pageState;
    if (isInForeground(state)) wakefulness.leftAt = host.now();
    else if (presence === 'foreground' && state.settings.dev) reportHeld(state, host.now());
    state.presence = presence;
    onPresence();
    host.modes?.follow(presence === 'hidden' || presence === 'entered', hearModes);
  }

  return {
    connect() {
      unwatch ??= host.watchPage(report);
    },
    disconnect() {
      unwatch?.();
      unwatch = undefined;
      host.modes?.follow(false);
      wakefulness.modes = [];
    },
    setEntered(isEntered) {
      byHand = isEntered ? 'entered' : 'foreground';
      report(pageState);
    },
  };
}
