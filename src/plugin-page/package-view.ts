/*
 * A package calls whichever function it has read from the global, as it would without the plugin.
 * So a wrapper such as zone.js or a fake clock still sees the call, and our function, if the call
 * reaches it, sets the timer in the package's scope.
 */
import { Object, Proxy, realm, WeakMap } from '../host/builtins.js';
import type { Runtime } from '../runtime.js';
import { hooksOf } from '../timers/hooks.js';
import { SETTERS } from './protocol.js';
import type { Traits } from '../timers/timer.js';

type Setter = (typeof SETTERS)[number];
type Call = (...args: unknown[]) => unknown;

const globals = realm as unknown as Record<PropertyKey, unknown>;

/** The name under which a value is, or was at first, a global timer function. */
export function findSetter(runtime: Runtime, value: unknown): Setter | undefined {
  return SETTERS.find((name) => value === runtime[name] || value === globals[name]);
}

export interface PackageView {
  /** The global object, with the package's timer functions. */
  readonly global: unknown;
  functionFor(name: Setter, value: Call): unknown;
}

export function createPackageView(runtime: Runtime, traits: Traits, mayWrap: boolean): PackageView {
  const { core } = hooksOf(runtime);
  // One for each function, so that two reads of it are still equal. It shares the function's properties.
  const standIns = new WeakMap<Call, Call>();

  function lend(call: () => unknown): unknown {
    const outer = core.lentTraits;
    core.lentTraits = traits;
    try {
      return call();
    } finally {
      core.lentTraits = outer;
    }
  }

  function createStandIn(name: Setter, value: Call): Call {
    return new Proxy(value, {
      apply(target, self, args) {
        const call = (): unknown => target.apply(self === global ? realm : self, args);
        // A package that has wrapped the global passes on everyone's calls, which are not its own.
        return mayWrap && globals[name] !== target ? call() : lend(call);
      },
    });
  }

  function functionFor(name: Setter, value: Call): unknown {
    if (!standIns.has(value)) standIns.set(value, createStandIn(name, value));
    return standIns.get(value);
  }

  // A proxy of the global itself would have to give a read-only function as it is.
  const global: unknown = new Proxy(Object.create(null), {
    get(_, key) {
      const value = globals[key];
      const isSetter = typeof value === 'function' && SETTERS.includes(key as Setter);
      return isSetter ? functionFor(key as Setter, value as Call) : value;
    },
  });
  return { global, functionFor };
}
