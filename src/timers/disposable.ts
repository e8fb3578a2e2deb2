import { Object, Symbol } from '../host/builtins.js';

/** The standard `Disposable` for a program whose `lib` has it, and nothing for one whose has not. */
export type Disposable = SymbolConstructor extends { readonly dispose: infer Key extends symbol }
  ? { [Name in Key]: () => void }
  : unknown;

/** Lets `using` call `dispose`. Compilers fall back on the registered symbol where the engine has none. */
export function disposable<Target extends object>(
  target: Target,
  dispose: () => void,
): Target & Disposable {
  const key = (Symbol as { dispose?: symbol }).dispose ?? Symbol.for('Symbol.dispose');
  return Object.defineProperty(target, key, { value: dispose }) as Target & Disposable;
}
