/*
 * Chromium calls the listeners of the window's own `focus` in the order in which they were added,
 * where https://dom.spec.whatwg.org/#dispatching-events has capturing ones come first. So when that
 * event is the first to tell of a return, the listeners that we added while hidden come too late.
 */
import type { ReturnSteps } from './host.js';
import { currentEvent, reportError, window } from './platform.js';

/** A callback's microtasks get this many levels. Any deeper ones run beside the next callback's. */
const DEPTH_BETWEEN_STEPS = 1000;

export const isWindowFocus = (event: Event | undefined): boolean =>
  event?.type === 'focus' && event.target === window && event.isTrusted;

/** In that event, the steps run in the microtasks of our oldest listener. */
export function withFocusSteps(steps: ReturnSteps, step: () => void): ReturnSteps {
  let isOpen = true;
  const isInFocusEvent = (): boolean => isWindowFocus(currentEvent());

  async function runInMicrotasks(): Promise<void> {
    while (isOpen) {
      for (let depth = 0; depth < DEPTH_BETWEEN_STEPS; depth++) await undefined;
      try {
        if (isOpen) step();
      } catch (error) {
        reportError!(error);
      }
    }
  }

  return {
    reserve: steps.reserve,
    isOvertaken: isInFocusEvent,
    start() {
      if (isInFocusEvent() && reportError !== undefined) void runInMicrotasks();
    },
    close() {
      isOpen = false;
      steps.close();
    },
  };
}
