/** Replaces properties, and puts back exactly what was there. */
export interface Overrides {
  define(object: object, name: PropertyKey, descriptor: PropertyDescriptor): void;
  set(object: object, name: PropertyKey, value: unknown): void;
  undoAll(): void;
}

export function createOverrides(): Overrides {
  const undos: (() => void)[] = [];

  function define(object: object, name: PropertyKey, descriptor: PropertyDescriptor): void {
    const old = Object.getOwnPropertyDescriptor(object, name);
    const enumerable = old?.enumerable ?? false;
    Object.defineProperty(object, name, { ...descriptor, enumerable, configurable: true });
    undos.unshift(() => {
      if (old === undefined) Reflect.deleteProperty(object, name);
      else Object.defineProperty(object, name, old);
    });
  }

  return {
    define,
    set: (object, name, value) => define(object, name, { value, writable: true }),
    undoAll: () => undos.splice(0).forEach((undo) => undo()),
  };
}
