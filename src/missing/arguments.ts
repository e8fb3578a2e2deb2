/* What Web IDL asks of these functions' arguments. https://webidl.spec.whatwg.org/#js-type-mapping */
import { Object, TypeError } from '../host/builtins.js';

export function requireArgument(isGood: boolean, name: string, what: string): void {
  if (!isGood) throw new TypeError(`frame-timers: ${name} needs ${what}.`);
}

export function requireCallback(name: string, callback: unknown): void {
  requireArgument(typeof callback === 'function', name, 'a function');
}

/** 0 means none. `>>> 0` is the conversion to `unsigned long`. */
export function readIdleTimeout(options: IdleRequestOptions | null | undefined): number {
  options ??= {};
  requireArgument(Object(options) === options, 'requestIdleCallback', 'an object as options');
  return options.timeout! >>> 0;
}
