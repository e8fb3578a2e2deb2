/*
 * The page owns its global names: it may declare a `Map`, a `Promise` or a `Symbol` of its own,
 * before us or after. So the core takes the language's built-ins from here, where they are found
 * through values and not by name, and does without the rest. The linter enforces it.
 */

function findRealm(): typeof globalThis {
  // No script can redefine `Infinity`, or a page's `window`.
  return globalThis?.Infinity === Infinity ? globalThis : window;
}

function constructorOf<Constructor>(value: unknown): Constructor {
  return (value as object).constructor as Constructor;
}

function findTypeError(): TypeErrorConstructor {
  try {
    return constructorOf(null);
  } catch (error) {
    return constructorOf(error);
  }
}

function findSymbol(): SymbolConstructor {
  return constructorOf(Object.getOwnPropertySymbols(Array.prototype)[0]);
}

export const realm = /* @__PURE__ */ findRealm();
export const { Map, Math } = realm;
export const Array = /* @__PURE__ */ constructorOf<ArrayConstructor>([]);
export const Object = /* @__PURE__ */ constructorOf<ObjectConstructor>({});
export const String = /* @__PURE__ */ constructorOf<StringConstructor>('');
export const Symbol = /* @__PURE__ */ findSymbol();
export const Promise = /* @__PURE__ */ constructorOf<PromiseConstructor>(
  /* @__PURE__ */ (async () => {})(),
);
export const TypeError = /* @__PURE__ */ findTypeError();
export const Error: ErrorConstructor = /* @__PURE__ */ Object.getPrototypeOf(TypeError);

/** Tells the page's developer, unless the page has taken the console's name. */
export function report(level: 'warn' | 'error', message: string): void {
  realm.console?.[level]?.(message);
}

/** It ignores any `apply` that the callback has of its own. */
export function callOnRealm(
  callback: (...args: never[]) => unknown,
  args: readonly unknown[],
): void {
  callOnRealm.apply.call(callback as () => void, realm, args as never);
}

/** A map that inherits no keys. */
export function createDictionary<Value, Key extends PropertyKey = number>(): Record<
  Key,
  Value | undefined
> {
  return Object.create(null);
}

export function removeFrom<Item>(list: Item[], item: Item): void {
  const index = list.indexOf(item);
  if (index !== -1) list.splice(index, 1);
}

export function createAbortError(message: string): Error {
  const { DOMException } = realm;
  if (DOMException?.ABORT_ERR !== undefined) return new DOMException(message, 'AbortError');
  return Object.assign(new Error(message), { name: 'AbortError' });
}
