import type { Step } from './host.js';

/** A whole turn in one call, with room for one callback. */
export function runSingleStep(step: Step): void {
  let goesOn = true;
  try {
    goesOn = step('first');
  } finally {
    if (goesOn) step('last');
  }
}
