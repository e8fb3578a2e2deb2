import { realm, removeFrom } from '../builtins.js';
import { isWindowFocus, withFocusSteps } from './focus-steps.js';
import type { Cancel, Host, PageState, ReturnSteps } from './host.js';
import {
  addEventListener,
  currentDocument,
  currentEvent,
  document,
  isHiddenByBrowser,
  MutationObserver,
  readDocument,
  removeEventListener,
  window,
} from './platform.js';
import { createReturnSteps } from './return-steps.js';

const RETURN_EVENTS = ['visibilitychange', 'pageshow', 'resume', 'focus'];
const EVENTS = [...RETURN_EVENTS, 'pagehide', 'freeze'];
/** A page that has the focus, and after this many milliseconds is still hidden, has not returned. */
const FOCUS_LEAD = 1000;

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

export function openReturnSteps(step: () => void): ReturnSteps {
  let batchEvent: Event | undefined;

  /** A callback may move the focus, and that event must not run the next timers inside it. */
  function stepIn(event: Event): void {
    const isNested = batchEvent !== event && (batchEvent?.eventPhase ?? event.NONE) !== event.NONE;
    if (isNested) return;
    batchEvent = event;
    step();
  }

  const listen = (): Cancel => listenOnWindow(RETURN_EVENTS, (event) => stepIn(event));
  const steps = withFocusSteps(createReturnSteps(listen), step);
  return {
    ...steps,
    start() {
      batchEvent = currentEvent();
      steps.start!();
    },
  };
}

/** A worker has no document, and counts as a page that is always visible. */
export function watchPage(onState: (state: PageState) => void, setTimer: Host['setTimer']): Cancel {
  if (!document) return () => {};
  let watched = currentDocument();
  let isCached = false;
  let wasHidden = false;
  let cancelFocusCheck: Cancel | undefined;
  let removals: Cancel[] = [];

  function report(): void {
    cancelFocusCheck?.();
    cancelFocusCheck = undefined;
    wasHidden = isHidden();
    onState(isCached ? 'cached' : wasHidden ? 'hidden' : 'visible');
  }

  /** On a return, Chromium often sends the window's `focus` while the page still reports itself hidden. */
  function takeFocusForReturn(): void {
    wasHidden = isCached = false;
    cancelFocusCheck = setTimer(report, FOCUS_LEAD);
    onState('visible');
  }

  function onEvent(event: Event): void {
    const { type, persisted } = event as PageTransitionEvent;
    if (type === 'focus') {
      if (!wasHidden) return;
      if (isHidden()) {
        if (isWindowFocus(event) && isHiddenByBrowser()) takeFocusForReturn();
        return;
      }
    }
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
    cancelFocusCheck?.();
    for (const remove of removals) remove();
  };
}
