/*
 * The page owns its global names, and may declare a `Map` or a `Promise` of its own. So the core
 * takes the built-ins from here, as they were when it loaded. The linter enforces it.
 */

export const realm = globalThis;

export const {
  Error,
  Map,
  Math,
  Object,
  Promise,
  Proxy,
  Reflect,
  Set,
  String,
  Symbol,
  TypeError,
  WeakMap,
  WeakRef,
} = realm;

/** Tells the page's developer, unless the page has taken the console's name. */
export function report(level: 'warn' | 'error', message: string): void {
  realm.console?.[level]?.(message);
}
