import type { Cancel, Host, PageState } from '../host/host.js';
import type { Presence } from './state.js';

export interface PresenceTracker {
  /** Starts to listen to the page, unless it already does. */
  connect(): void;
  disconnect(): void;
  setEntered(isEntered: boolean): void;
}

/** Joins the page's state with `enterBackground()`. Neither clears the other. */
export function createPresenceTracker(
  host: Host,
  onPresence: (presence: Presence) => void,
): PresenceTracker {
  let pageState: PageState = 'visible';
  let byHand: Presence = 'foreground';
  let unwatch: Cancel | undefined;

  function report(newState: PageState): void {
    pageState = newState;
    onPresence(pageState === 'visible' ? byHand : pageState);
  }

  return {
    connect() {
      unwatch ??= host.watchPage(report);
    },
    disconnect() {
      unwatch?.();
      unwatch = undefined;
    },
    setEntered(isEntered) {
      byHand = isEntered ? 'entered' : 'foreground';
      report(pageState);
    },
  };
}
