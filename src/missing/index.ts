/* Adds idle callbacks and immediates where the browser lacks them, and does nothing else. */
import './declare-immediates.js';
import { defineLazyObjectProperty } from '../install/lazy-property.js';
import { createIdleCallbacks } from './idle-callbacks.js';
import { createImmediates } from './immediates.js';
import { isPageOrWorker } from './page-or-worker.js';

const globals = globalThis as typeof globalThis & Record<string, unknown>;

if (isPageOrWorker()) {
  const { performance } = globals;
  const immediates = createImmediates(globals);
  const idleCallbacks = createIdleCallbacks({
    ...immediates,
    setTimeout,
    clearTimeout,
    requestAnimationFrame: globals.requestAnimationFrame,
    cancelAnimationFrame: globals.cancelAnimationFrame,
    hasFrames: () => globals.document?.visibilityState === 'visible',
    now: () => performance.now(),
  });
  const { setImmediate, clearImmediate } = immediates;
  for (const [name, value] of Object.entries({ setImmediate, clearImmediate, ...idleCallbacks })) {
    // An element whose id is the name of a missing function is found in its place.
    if (typeof globals[name] !== 'function') {
      defineLazyObjectProperty(globals, name, { get: () => value });
    }
  }
}
