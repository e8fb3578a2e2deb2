import { Object, Proxy, realm, Reflect } from '../host/builtins.js';
import type { Cancel } from '../host/host.js';

type Call = (...args: unknown[]) => unknown;
type Part = 'value' | 'set';

/** Sees each call of a method or a setter, or each `new` of a class, and may give another result. */
type AfterCall<Self, Result> = (result: Result, self: Self, args: unknown[]) => Result | void;

/** The page may have put a subclass in the place of a platform class. */
function findOwner(object: object | undefined | null, name: string): object | undefined {
  if (!object) return undefined;
  return Object.hasOwn(object, name) ? object : findOwner(Object.getPrototypeOf(object), name);
}

function swap(owner: object, name: string, part: Part, from: unknown, to: unknown): void {
  const current = Object.getOwnPropertyDescriptor(owner, name);
  if (current?.configurable && current[part] === from) {
    Object.defineProperty(owner, name, { [part]: to });
  }
}

/**
 * A proxy keeps the function's name, length, prototype and errors. Where the function is missing, it
 * does nothing. `beforeCall` may change the arguments. Once undone, a proxy that the page has wrapped
 * or saved only passes calls on.
 */
export function watchCalls<Self, Result>(
  object: object | undefined,
  name: string,
  afterCall?: AfterCall<Self, Result>,
  beforeCall?: (args: unknown[]) => void,
): Cancel {
  const owner = findOwner(object, name);
  const property = owner && Object.getOwnPropertyDescriptor(owner, name);
  // A global that is an accessor is a lazy one, such as Node's, and not a setter to watch.
  const part = property?.set && owner !== realm ? 'set' : 'value';
  const old: unknown = property?.[part];
  if (typeof old !== 'function') return () => {};
  let isWatching = true;
  const ours: Call = new Proxy(old as Call, {
    // Sentry takes a `fetch` whose text has no name for a wrapper, and gets another from an iframe.
    get: (target, key) => (key === 'toString' ? () => `${target}` : target[key as keyof Call]),
    apply(target, self, args) {
      if (isWatching) beforeCall?.(args);
      const result = Reflect.apply(target, self, args) as Result;
      return (isWatching && afterCall?.(result, self, args)) || result;
    },
    construct(target, args, newTarget) {
      const made = Reflect.construct(target, args, newTarget === ours ? target : newTarget);
      if (isWatching) afterCall?.(made, undefined as Self, args);
      return made;
    },
  });

  function replace(from: unknown, to: unknown): void {
    swap(owner!, name, part, from, to);
    if (ours.prototype) swap(ours.prototype, 'constructor', 'value', from, to);
  }

  replace(old, ours);
  return () => {
    isWatching = false;
    replace(ours, old);
  };
}
