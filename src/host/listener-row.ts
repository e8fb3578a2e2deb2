/*
 * Browsers drain microtasks only when the JavaScript stack is empty, so a loop over callbacks
 * cannot give them. The listeners of one event can: each is called on an empty stack, and a throw
 * in one is reported natively. So a turn is one event, and each step is one of its listeners.
 * https://html.spec.whatwg.org/#clean-up-after-running-script
 */
import { Object } from '../builtins.js';
import { max, min } from '../math.js';
import type { Step, TurnSource } from './host.js';
import { addEventListener } from './platform.js';

/** Room for callbacks that are added before the turn, and for the step that ends it. */
const SPARE_STEPS = 8;
/** Adding a listener searches the others, and every dispatch copies them. */
const MAX_STEPS = 1000;

export interface RowEvents {
  readonly target: EventTarget;
  readonly type: string;
  /** Has the browser send one event. */
  dispatch(): void;
  close(): void;
}

/** Keeps the listeners that follow from being called. */
export function endDispatch(event: Event): void {
  Object.getPrototypeOf(event).stopImmediatePropagation.call(event);
}

export function createListenerRow(
  { target, type, dispatch, close }: RowEvents,
  step: Step,
  maxSteps = MAX_STEPS,
): TurnSource {
  let length = 0;
  /** It grows when a turn uses every step. */
  let leastLength = 0;
  let isRequested = false;

  function addListener(): void {
    const place = ++length;
    addEventListener.call(target, type, (event) => {
      if (place === 1) {
        isRequested = false;
        // A callback can reach this event as `window.event`, and must not cut the turn short.
        event.stopImmediatePropagation = () => {};
      }
      if (place === length) leastLength = 4 * length;
      const goesOn = step(place === 1 ? 'first' : place === length ? 'last' : 'middle');
      if (!goesOn) endDispatch(event);
    });
  }

  return {
    requestTurn(callbacks) {
      const wanted = min(max(callbacks + SPARE_STEPS, leastLength), maxSteps);
      while (length < wanted) addListener();
      if (!isRequested) dispatch();
      isRequested = true;
    },
    close,
  };
}
