/* Keeps the page's record true, and has the loop ask for new rulings when it changes. */
import type { Cancel, PageState } from '../host/host.js';
import type { Loop } from '../loop/event-loop.js';
import type { Emit } from '../loop/state.js';
import type { TimerTable } from '../loop/timer-table.js';
import type { Timer } from '../loop/timer.js';
import { reportHeld } from './held-report.js';
import type { ModeWatcher } from './mode-watcher.js';
import type { ModeName, Page } from './page.js';

export interface Background {
  readonly page: Page;
  /** To be called before any work is added, with its timer if it has one. */
  noteWork(timer?: Timer): void;
  /** `enterBackground()` and the page's own state are joined. Neither clears the other. */
  setEntered(isEntered: boolean): void;
  /** To be called after any change to the settings or the background tasks. */
  applySettings(): void;
  /** Stops listening to the page, until there is work again. */
  disconnect(): void;
}

/** Only the page's own runtime has `modes`. */
export function createBackground(
  page: Page,
  loop: Loop,
  timers: TimerTable,
  emit: Emit,
  modes?: ModeWatcher,
): Background {
  const { state } = loop;
  const { host } = state;
  let pageState: PageState = 'visible';
  let isEntered = false;
  let unwatch: Cancel | undefined;

  function review(affected: Timer[]): void {
    loop.review(affected);
    emit(state.isInForeground ? 'foreground' : 'background');
  }

  /** In the foreground no setting changes a ruling. */
  const applySettings = (): void => review(state.isInForeground ? [] : timers.allTimers());

  function hearModes(names: ModeName[]): void {
    if (`${names}` === `${page.modes}`) return;
    page.modes = names;
    applySettings();
  }

  function hearPage(newState: PageState): void {
    pageState = newState;
    const wasInForeground = state.isInForeground;
    const byHand = isEntered ? 'entered' : 'foreground';
    const presence = pageState === 'visible' ? byHand : pageState;
    if (wasInForeground) page.leftAt = host.now();
    else if (presence === 'foreground' && page.settings.dev === true) {
      reportHeld(state, timers.allTimers());
    }
    page.presence = presence;
    loop.setForeground(presence === 'foreground');
    // Firefox loses a message that is under way when the page enters the cache.
    if (presence === 'cached') loop.interrupt();
    review(wasInForeground && state.isInForeground ? [] : timers.allTimers());
    modes?.follow(presence === 'hidden' || presence === 'entered', hearModes);
  }

  return {
    page,
    applySettings,

    noteWork(timer) {
      unwatch ??= host.watchPage(hearPage);
      if (state.isInForeground) return;
      // A test that hid the document may have put it back with no event.
      host.checkPage?.();
      if (timer === undefined) return;
      timer.graceStart = state.running === undefined ? timer.setAt : state.running.graceStart;
    },

    setEntered(shouldEnter) {
      isEntered = shouldEnter;
      hearPage(pageState);
    },

    disconnect() {
      unwatch?.();
      unwatch = undefined;
      modes?.follow(false);
      page.modes = [];
      page.tasks.length = 0;
    },
  };
}
