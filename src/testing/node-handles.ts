/* Handles with the methods of Node's, for code under test that calls them. */
import type { Runtime } from '../runtime.js';

type Call = (...args: never[]) => unknown;
type Names = `${'set' | 'clear'}${'Timeout' | 'Interval' | 'Immediate'}`;

export type HandleFunctions = Pick<Runtime, Names>;

/** `ref` and `unref` change nothing, because virtual time keeps no process alive. */
class Handle {
  /** Node's own `clearImmediate` leaves such a handle alone, should it get this one later. */
  readonly _destroyed = true;
  private isReferenced = true;

  constructor(
    private readonly id: number,
    readonly close: () => unknown,
  ) {
    if ('dispose' in Symbol) Reflect.set(this, Symbol.dispose as symbol, close);
  }

  ref(): this {
    this.isReferenced = true;
    return this;
  }

  unref(): this {
    this.isReferenced = false;
    return this;
  }

  hasRef(): boolean {
    return this.isReferenced;
  }

  [Symbol.toPrimitive](): number {
    return this.id;
  }
}

/** `isClosed` tells whether virtual time has ended. */
export function withNodeHandles(
  functions: HandleFunctions,
  isClosed: () => boolean,
): HandleFunctions {
  /** By the number that a handle gives, which stays the same when it is refreshed. */
  const timeouts = new Map<number, Handle>();

  function setterOf(set: Runtime['setTimeout']): Call {
    return (callback: Call, delay?: number, ...args: never[]) => {
      function close(): Handle {
        timeouts.delete(id);
        functions.clearTimeout(current);
        return handle;
      }

      function refresh(): Handle {
        if (!timeouts.has(id) || isClosed()) return handle;
        functions.clearTimeout(current);
        current = set(callback, delay, ...args);
        return handle;
      }

      let current = set(callback, delay, ...args);
      const id = current;
      const handle = Object.assign(new Handle(id, close), { refresh });
      timeouts.set(id, handle);
      return handle;
    };
  }

  function clear(handle: never): void {
    const known = timeouts.get(Number(handle));
    if (known === undefined) functions.clearTimeout(handle);
    else known.close();
  }

  function setImmediate(...args: Parameters<Runtime['setImmediate']>): Handle {
    const id = functions.setImmediate(...args);
    return new Handle(id, () => functions.clearImmediate(id));
  }

  return {
    setTimeout: setterOf(functions.setTimeout),
    setInterval: setterOf(functions.setInterval),
    setImmediate,
    clearTimeout: clear,
    clearInterval: clear,
    clearImmediate: functions.clearImmediate,
  } as unknown as HandleFunctions;
}
