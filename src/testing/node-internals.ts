/*
 * Node's own `fetch` reads the global `setTimeout`, and calls `unref` and `refresh` on its handles,
 * even in a later test. Its timers belong to I/O, which stays real.
 */
import { readGlobal } from '../host/find-host.js';

/** `util.promisify` gives what a function has by this key. */
export const PROMISIFIED = Symbol.for('nodejs.util.promisify.custom');

interface V8Error {
  stackTraceLimit: number;
  prepareStackTrace?(error: unknown, sites: { getFileName(): string | undefined }[]): unknown;
  captureStackTrace(target: object, above: unknown): void;
}

type SetTimeout = (...args: never[]) => unknown;

/** It takes one frame, and skips the formatting, which a test runner makes slow. */
function isCalledByNode(callee: SetTimeout): boolean {
  const errors = Error as unknown as V8Error;
  const { stackTraceLimit, prepareStackTrace } = errors;
  const site: { stack?: string } = {};
  errors.stackTraceLimit = 1;
  errors.prepareStackTrace = (_, [caller]) => caller?.getFileName();
  errors.captureStackTrace(site, callee);
  const file = site.stack;
  Object.assign(errors, { stackTraceLimit, prepareStackTrace });
  return file?.startsWith('node:internal/deps/') === true;
}

/** Returns what is to be the global `setTimeout`. */
export function spareNodeInternals(virtual: SetTimeout): SetTimeout {
  const real = readGlobal('setTimeout') as SetTimeout;
  const isNode = Object.getOwnPropertySymbols(real).includes(PROMISIFIED);
  if (!isNode) return virtual;
  return function setTimeout(...args) {
    return (isCalledByNode(setTimeout) ? real : virtual)(...args);
  };
}
