import { Object } from '../../builtins.js';
import type { Cancel } from '../../host/host.js';
import { construct, Proxy } from '../../host/platform.js';

type Call = (...args: unknown[]) => unknown;

function replace(owner: object, name: string, old: unknown, ours: unknown): Cancel {
  const swap = (from: unknown, value: unknown): void => {
    const current = Object.getOwnPropertyDescriptor(owner, name);
    if (current?.configurable === true && current.value === from) {
      Object.defineProperty(owner, name, { value });
    }
  };
  swap(old, ours);
  // A wrapper that the page has put on top stays in place.
  return () => swap(ours, old);
}

/**
 * A proxy keeps the function's name, length, prototype and errors. Returns what undoes it. Where the
 * function is missing, or the page has taken a name that we need, it does nothing.
 */
export function watchCalls(
  owner: object | undefined,
  name: string,
  afterCall: (result: never, self: never) => unknown,
): Cancel[] {
  const old: unknown = owner && Object.getOwnPropertyDescriptor(owner, name)?.value;
  if (typeof old !== 'function' || Proxy === undefined || construct === undefined) return [];
  const ours: Call = new Proxy(old as Call, {
    apply: (target, self, args) => afterCall(target.apply(self, args) as never, self as never),
    construct: (target, args, newTarget) =>
      afterCall(
        construct!(target, args, newTarget === ours ? target : newTarget) as never,
        undefined as never,
      ) as object,
  });
  const undos = [replace(owner!, name, old, ours)];
  if (old.prototype !== undefined) undos.push(replace(old.prototype, 'constructor', old, ours));
  return undos;
}
