import { realm, removeFrom } from '../builtins.js';
import type { Cancel, PageState } from './host.js';
import {
  addEventListener,
  currentDocument,
  document,
  MutationObserver,
  readDocument,
  removeEventListener,
  window,
} from './platform.js';

const EVENTS = ['visibilitychange', 'pageshow', 'resume', 'pagehide', 'freeze'];

const checks: (() => void)[] = [];

/** A test may override the property, and an element that is named "hidden" takes its place. */
function isHidden(): boolean {
  const { hidden } = realm.document;
  return typeof hidden === 'boolean' ? hidden : readDocument('hidden') === true;
}

export function checkPage(): void {
  checks.forEach((check) => check());
}

/** Capturing on the window puts us ahead of all but the page's own capturing listeners there. */
function listenOnWindow(types: string[], listener: (event: Event) => void): Cancel {
  for (const type of types) addEventListener.call(window, type, listener, true);
  return () => types.forEach((type) => removeEventListener.call(window, type, listener, true));
}

/** A worker has no document, and counts as a page that is always visible. */
export function watchPage(onState: (state: PageState) => void): Cancel {
  if (!document) return () => {};
  let watched = currentDocument();
  let isCached = false;
  let wasHidden = false;
  let removals: Cancel[] = [];

  function report(): void {
    wasHidden = isHidden();
    onState(isCached ? 'cached' : wasHidden ? 'hidden' : 'visible');
  }

  function onEvent(event: Event): void {
    const { type, persisted } = event as PageTransitionEvent;
    // On the way back too: a runtime that was made during `pagehide` has not heard of the cache.
    if (persisted) onState('cached');
    if (type === 'pagehide') isCached = persisted;
    else if (type === 'pageshow' || !isHidden()) isCached = false;
    report();
  }

  function listen(): void {
    removals = [
      listenOnWindow(EVENTS, onEvent),
      listenOnWindow(['readystatechange'], checkDocument),
    ];
    rewrites?.observe(watched, { childList: true });
    report();
  }

  function checkDocument(): void {
    if (watched === currentDocument()) return;
    watched = currentDocument();
    // As after the cache, what was asked of the old document has to be asked again.
    onState('cached');
    listen();
  }

  function check(): void {
    checkDocument();
    if (wasHidden && !isHidden()) report();
  }

  // `document.open()` erases the window's listeners, and shows as a change of the root element.
  // https://html.spec.whatwg.org/#document-open-steps
  const rewrites = MutationObserver && new MutationObserver(listen);
  checks.push(check);
  listen();
  return () => {
    removeFrom(checks, check);
    rewrites?.disconnect();
    for (const remove of removals) remove();
  };
}
