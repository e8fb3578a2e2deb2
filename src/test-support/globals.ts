/** Sets globals for the tests of the `describe` that calls it, and puts the old ones back. */
export function useGlobals(make) {
  let old;
  beforeEach(() => {
    old = Object.entries(make()).map(([name, value]) => {
      const descriptor = Object.getOwnPropertyDescriptor(globalThis, name);
      Object.defineProperty(globalThis, name, { value, configurable: true, writable: true });
      return [name, descriptor];
    });
  });
  afterEach(() => {
    for (const [name, descriptor] of old) {
      if (descriptor) Object.defineProperty(globalThis, name, descriptor);
      else delete globalThis[name];
    }
  });
}
