import type { Host } from '../host/host.js';
import { createReturnSteps } from '../host/return-steps.js';

/**
 * Gives a virtual host the event in which overdue timers fire, and returns the function that sends
 * it. As in any event that a script dispatches, no microtask runs between its listeners.
 */
export function addReturnEvent(host: Host): (onError: (error: unknown) => void) => void {
  const listeners = new Set<() => void>();

  host.openReturnSteps = (step) =>
    createReturnSteps(() => {
      const listener = (): void => step();
      listeners.add(listener);
      return () => void listeners.delete(listener);
    });

  return (onError) => {
    for (const listener of listeners) {
      try {
        listener();
      } catch (error) {
        onError(error);
      }
    }
  };
}
