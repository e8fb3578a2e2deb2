import { Object } from '../host/builtins.js';

export interface LazyProperty<T> {
  get(): T;
  /** Default: true. */
  enumerable?: boolean;
  /** Default: true. */
  writable?: boolean;
}

/**
 * Defines a property whose `get` runs at the first read, after which it is a plain value. A write
 * before that skips `get`. A read from inside `get` gives `undefined`, and a `get` that throws is
 * tried again at the next read.
 */
export function defineLazyObjectProperty<T>(
  object: object,
  name: PropertyKey,
  { get, enumerable = true, writable = true }: LazyProperty<T>,
): void {
  let state: 'unread' | 'reading' | 'settled' = 'unread';
  let value: T | undefined;

  function read(): T | undefined {
    if (state === 'unread') {
      state = 'reading';
      try {
        write(get());
      } finally {
        if (state === 'reading') state = 'unread';
      }
    }
    return value;
  }

  function write(newValue: T): void {
    state = 'settled';
    value = newValue;
    // A wrapper may have replaced the property and kept these accessors; it must stay in place.
    // The object may also have been frozen meanwhile.
    const current = Object.getOwnPropertyDescriptor(object, name);
    if (current?.get === read && current.configurable) {
      Object.defineProperty(object, name, { value, writable });
    }
  }

  Object.defineProperty(object, name, {
    get: read,
    set: writable ? write : undefined,
    configurable: true,
    enumerable,
  });
}
