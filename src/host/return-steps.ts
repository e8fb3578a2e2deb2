import type { Cancel, ReturnSteps } from './host.js';

/**
 * A listener for each step, on each event that can tell of a return. They are added while the page
 * is hidden, because a listener that is added during an event does not hear it.
 * https://dom.spec.whatwg.org/#concept-event-listener-invoke
 */
export function createReturnSteps(addListener: () => Cancel): ReturnSteps {
  const removals: Cancel[] = [];
  return {
    reserve(count) {
      while (removals.length < count) removals.push(addListener());
    },
    close: () => removals.splice(0).forEach((remove) => remove()),
  };
}
