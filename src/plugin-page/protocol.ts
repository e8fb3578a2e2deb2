/* What the plugin's generated code and the page agree on. */
import type { BackgroundPolicy } from '../timers/settings.js';

/** `page` follows the page's policy. */
export type PackagePolicy = BackgroundPolicy | 'page';

/** The global cancel functions work on any scope's timers, so only these need a scope. */
export const SETTERS = [
  'setTimeout',
  'setInterval',
  'setImmediate',
  'requestAnimationFrame',
  'requestIdleCallback',
] as const;

/** A global function. Where it is absent, as in a worker, rewritten code does what it did before. */
export const IN_PACKAGE = '__frameTimersInPackage';

/**
 * Gives a package's view of a value: its own version of a timer function, or of the global object.
 * Any other value is returned as it is. `mayWrap` is for a file that assigns to a timer's name.
 */
export type InPackage = (
  value: unknown,
  name: string,
  policy: PackagePolicy,
  mayWrap: boolean,
) => unknown;
