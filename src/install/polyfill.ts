import { report, Object, realm } from '../host/builtins.js';
import { defineLazyObjectProperty } from './lazy-property.js';

export interface PolyfillOptions {
  /** Keeps the old property under another name: `originalFetch` for `fetch`. */
  keepOriginal?: boolean;
}

export function originalName(name: string): string {
  return 'original' + name.replace(/./, (first) => first.toUpperCase());
}

/**
 * Replaces a property with a lazy one that is as enumerable and writable as the old. A property
 * that is not configurable is left alone, with a console error.
 */
export function polyfillObjectProperty<T>(
  object: object,
  name: string,
  getValue: () => T,
  { keepOriginal }: PolyfillOptions = {},
): void {
  const old = Object.getOwnPropertyDescriptor(object, name);
  if (old && !old.configurable) {
    report('error', `frame-timers: cannot replace ${name}, which is not configurable.`);
    return;
  }
  if (keepOriginal && name in object) {
    // In a worker the natives are inherited, and have no descriptor here.
    const original = old ?? {
      value: (object as Record<string, unknown>)[name],
      configurable: true,
    };
    Object.defineProperty(object, originalName(name), original);
  }
  defineLazyObjectProperty(object, name, { ...old, get: getValue });
}

/** `polyfillObjectProperty` on the global object. */
export function polyfillGlobal<T>(
  name: string,
  getValue: () => T,
  options?: PolyfillOptions,
): void {
  polyfillObjectProperty(realm, name, getValue, options);
}
