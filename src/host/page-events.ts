/* Whether the page is visible, hidden or cached. With no document, it counts as always visible. */
import { realm } from './builtins.js';
import type { Cancel, PageState } from './host.js';
import { IS_REAL_BROWSER } from './platform.js';

const EVENTS = ['visibilitychange', 'pagehide', 'pageshow', 'resume'];

const { addEventListener, removeEventListener } = realm;

let isCached = false;

/** A test may override either member. A jsdom that is not visual is `hidden` in the state `prerender`. */
export function pageState(): PageState {
  const { hidden, visibilityState } = (realm.document as Document | undefined) ?? {};
  // An element that is named `hidden` takes that property's place.
  const isHidden =
    visibilityState === 'hidden' || (hidden === true && visibilityState === 'visible');
  return !isHidden ? 'visible' : isCached ? 'cached' : 'hidden';
}

export function watchPage(onChange: () => void): Cancel {
  // Capturing on the window puts us ahead of the listeners in which the page sets its timers.
  const target = IS_REAL_BROWSER ? realm : realm.document;
  const methods = IS_REAL_BROWSER ? { addEventListener, removeEventListener } : realm.document;

  function onEvent({ type, persisted }: Event & { persisted?: boolean }): void {
    if (persisted !== undefined) isCached = persisted && type === 'pagehide';
    onChange();
  }

  for (const type of EVENTS) methods?.addEventListener?.call(target, type, onEvent, true);
  return () => {
    for (const type of EVENTS) methods?.removeEventListener?.call(target, type, onEvent, true);
  };
}
