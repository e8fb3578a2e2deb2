/* Declares the global `setImmediate` for TypeScript, in each entry that adds it. */

/** Where `@types/node` is present its overloads merge with ours, so the two must agree. */
type ImmediateHandle = keyof NodeJS.Immediate extends never ? number : NodeJS.Immediate;

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- It merges with Node's.
  namespace NodeJS {
    // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- Only Node fills it.
    interface Immediate {}
  }

  function setImmediate<Args extends unknown[]>(
    callback: (...args: Args) => void,
    ...args: Args
  ): ImmediateHandle;
  function clearImmediate(handle: ImmediateHandle | undefined): void;
}

export {};
