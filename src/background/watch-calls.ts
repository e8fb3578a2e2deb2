import { Object, realm } from '../builtins.js';
import type { Cancel } from '../host/host.js';
import { construct, Proxy } from '../host/platform.js';

type Call = (...args: unknown[]) => unknown;
type Part = 'value' | 'set';

/** Sees each call of a method or a setter, or each `new` of a class, and gives its result. */
export type AfterCall<Self, Result> = (result: Result, self: Self, args: unknown[]) => Result;

function replace(owner: object, name: string, part: Part, old: unknown, ours: unknown): Cancel {
  const swap = (from: unknown, to: unknown): void => {
    const current = Object.getOwnPropertyDescriptor(owner, name);
    if (current?.configurable === true && current[part] === from) {
      Object.defineProperty(owner, name, { [part]: to });
    }
  };
  swap(old, ours);
  // A wrapper that the page has put on top stays in place.
  return () => swap(ours, old);
}

/**
 * A proxy keeps the function's name, length, prototype and errors. Returns what undoes it. Where the
 * function is missing, or the page has taken a name that we need, it does nothing. `beforeCall` may
 * change the arguments.
 */
export function watchCalls<Self, Result>(
  owner: object | undefined,
  name: string,
  afterCall: AfterCall<Self, Result>,
  beforeCall?: (args: unknown[]) => void,
): Cancel[] {
  const property = owner && Object.getOwnPropertyDescriptor(owner, name);
  // A global that is an accessor is a lazy one, such as Node's, and not a setter to watch.
  const part = property?.set !== undefined && owner !== realm ? 'set' : 'value';
  const old: unknown = property?.[part];
  if (typeof old !== 'function' || Proxy === undefined || construct === undefined) return [];
  const ours: Call = new Proxy(old as Call, {
    // Sentry takes a `fetch` whose text has no name for a wrapper, and gets another from an iframe.
    get: (target, key) => (key === 'toString' ? () => `${target}` : target[key as keyof Call]),
    apply(target, self, args) {
      beforeCall?.(args);
      return afterCall(target.apply(self, args) as Result, self, args);
    },
    construct(target, args, newTarget) {
      const made = construct!(target, args, newTarget === ours ? target : newTarget);
      return afterCall(made, undefined as Self, args) as object;
    },
  });
  const undos = [replace(owner!, name, part, old, ours)];
  if (old.prototype !== undefined) {
    undos.push(replace(old.prototype, 'constructor', 'value', old, ours));
  }
  return undos;
}
