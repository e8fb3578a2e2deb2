/* Keeps the page's record true, and has the loop ask for new rulings when it changes. */
import type { Cancel, PageState } from '../host/host.js';
import type { Loop } from '../loop/event-loop.js';
import type { Emit } from '../loop/state.js';
import type { TimerTable } from '../loop/timer-table.js';
import type { Timer } from '../loop/timer.js';
import type { OutputListener } from '../report-port.js';
import { createDozeRecorder } from './doze-recorder.js';
import type { ModeWatcher } from './mode-watcher.js';
import { createDozing } from './page.js';
import type { ModeName, Page, Presence } from './page.js';
import { heedsModes } from './policy.js';

export interface Background {
  readonly page: Page;
  readonly writeListener: OutputListener;
  /** To be called before any work is added, with its timer if it has one. */
  noteWork(timer?: Timer): void;
  /** To be called in the background, before a callback runs. */
  noteRun(timer: Timer): void;
  /** The page has cancelled this timer. */
  cancel(timer: Timer): void;
  /** `enterBackground()` and the page's own state are joined. Neither clears the other. */
  setEntered(isEntered: boolean): void;
  /** To be called after any change to the settings or the calls of `keepAwake`. */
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
  const { settings } = page;
  const recorder = createDozeRecorder(page, loop, timers);
  let pageState: PageState = 'visible';
  let isEntered = false;
  let unwatch: Cancel | undefined;

  function review(affected: Timer[]): void {
    loop.review(affected);
    emit(state.isInForeground ? 'foreground' : 'background');
  }

  function hearModes(names: ModeName[]): void {
    if (`${names}` === `${page.modes}`) return;
    page.modes = names;
    if (!state.isInForeground) review(timers.allTimers());
  }

  function followModes(): void {
    const isAway = page.presence === 'hidden' || page.presence === 'entered';
    modes?.follow(isAway && heedsModes(settings), hearModes);
  }

  function setPresence(presence: Presence, affected: Timer[]): void {
    page.presence = presence;
    loop.setForeground(presence === 'foreground');
    // Firefox loses a message that is under way when the page enters the cache.
    if (presence === 'cached') loop.interrupt();
    review(affected);
    followModes();
  }

  function comeBack(): void {
    emit('return');
    page.dozing = createDozing();
    setPresence('foreground', timers.allTimers());
  }

  function hearPage(newState: PageState): void {
    pageState = newState;
    const wasInForeground = state.isInForeground;
    if (wasInForeground) page.leftAt = host.now();
    if (wasInForeground && (isEntered || pageState !== 'visible')) recorder.noteLeaving();
    if (pageState !== 'visible') {
      setPresence(pageState, timers.allTimers());
    } else if (isEntered) {
      setPresence('entered', timers.allTimers());
    } else if (wasInForeground) {
      setPresence('foreground', []);
    } else {
      comeBack();
    }
  }

  return {
    page,
    writeListener: recorder,
    noteRun: recorder.noteRun,

    noteWork(timer) {
      unwatch ??= host.watchPage(hearPage);
      if (state.isInForeground) return;
      // A test that hid the document may have put it back with no event.
      host.checkPage?.();
      if (timer === undefined || state.isInForeground) return;
      timer.graceStart = state.running === undefined ? timer.setAt : state.running.graceStart;
      recorder.noteSet(timer);
    },

    cancel(timer) {
      emit('cancel', timer);
      loop.endTimer(timer);
    },

    setEntered(shouldEnter) {
      isEntered = shouldEnter;
      hearPage(pageState);
    },

    applySettings() {
      // In the foreground no setting changes a ruling.
      review(state.isInForeground ? [] : timers.allTimers());
      if (unwatch !== undefined && !state.isInForeground) followModes();
    },

    disconnect() {
      unwatch?.();
      unwatch = undefined;
      modes?.follow(false);
      page.modes = [];
      page.awakeRequests.length = 0;
    },
  };
}
