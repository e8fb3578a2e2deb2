/* The built-in parameters. Each carries the function that the built-in resolver calls for it. */
import { BindError } from './bind-error.js';
import type { Bind, BindOptions } from './binder.js';
import { instantiate, isObjectType } from './declared-type.js';
import { refuse } from './refuse.js';
import type { BindingResult, Context, Parameter, Schema, Type, Value } from './types.js';

/** What a call knows beyond its context. */
export interface Call {
  readonly parameters: readonly BuiltIn[];
  readonly sinceLastCall: number;
  readonly signal: AbortSignal;
}

export interface BuiltIn extends Parameter {
  readonly providedType?: unknown;
  /** Whether a `bindingResult()` may follow it. */
  readonly isModel?: boolean;
  resolve?(context: Context, position: number, call: Call): unknown;
}

function declare<T>(kind: string, resolve: BuiltIn['resolve'], details?: object): Parameter<T> {
  return { kind, resolve, ...details } as Parameter<T>;
}

const resultKey = (name?: string): string => `bindingResult.${name}`;

function declareBound<T>(
  kind: string,
  name: string,
  type: Type,
  options: BindOptions & { default?: unknown } = {},
): Parameter<T> {
  const isModel = isObjectType(type);
  if (typeof name !== 'string') refuse(`${kind}() takes a name, then a type.`);
  // A bad shape or class is refused now, not at the first call.
  if (isModel) instantiate(type);
  else if (kind === 'model') refuse('model() takes a shape or a class.');
  const optional = options.optional || options.default != null;

  function resolve(context: Context, position: number, { parameters }: Call): unknown {
    const source = isModel ? { prefix: name, target: context.model.get(name) } : { name };
    const { value, errors } = (context.bind as Bind)(type, { ...options, optional, ...source });
    if (isModel) context.model.set(name, value).set(resultKey(name), { errors });
    if (errors.length && parameters[position + 1]?.kind !== 'bindingResult') {
      throw new BindError(errors);
    }
    return value ?? options.default;
  }
  return declare(kind, resolve, { name, type, isModel });
}

/** A parameter for a resolver of your own. */
export function parameter<T>(kind: string, name?: string): Parameter<T> {
  return { kind, name };
}

/** The caller's argument of this type. A second of the same type takes the second such argument. */
export function provided<T extends abstract new (...args: never[]) => unknown>(
  type: T,
): Parameter<
  | (T extends typeof Number | typeof String | typeof Boolean ? Value<T> : InstanceType<T>)
  | undefined
> {
  if (typeof type !== 'function') refuse('provided() takes a class.');
  function resolve(context: Context, position: number, { parameters }: Call): unknown {
    const earlier = parameters.slice(0, position).filter((other) => other.providedType === type);
    return context.args.filter((arg) => arg != null && Object(arg) instanceof type)[earlier.length];
  }
  return declare('provided', resolve, { providedType: type });
}

/** One value of the request. With a shape or a class, it is the same as `model`. */
export function param<const T extends Type>(
  name: string,
  type: T,
  options?: { default?: undefined; optional?: false } | { default: Value<T>; optional?: boolean },
): Parameter<Value<T>>;
export function param<const T extends Type>(
  name: string,
  type: T,
  options: { default?: Value<T>; optional?: boolean },
): Parameter<Value<T> | undefined>;
export function param(name: string, type: Type, options?: object): Parameter {
  return declareBound('param', name, type, options);
}

/** An object that is bound from the request's fields, and kept in the model map under `name`. */
export function model<const T extends Type, Optional extends boolean = false>(
  name: string,
  type: T,
  options?: { validate?: Schema; bind?: boolean; optional?: Optional },
): Parameter<NoInfer<Optional> extends false ? Value<T> : Value<T> | undefined> {
  if (options?.validate && !options.validate['~standard']) {
    refuse('validate must be a Standard Schema.');
  }
  return declareBound('model', name, type, options);
}

/** The errors of the model just before it, which then does not throw. */
export function bindingResult(): Parameter<BindingResult> {
  return declare(
    'bindingResult',
    (context, position, { parameters }) =>
      context.model.get(resultKey(parameters[position - 1]!.name)) ?? { errors: [] },
  );
}

/** Every field of the request, unconverted. */
export function paramMap(): Parameter<URLSearchParams> {
  return declare('paramMap', (context) => context.request);
}

/** Milliseconds since the last call started; 0 in the first. */
export function elapsed(): Parameter<number> {
  return declare('elapsed', (_context, _position, call) => call.sinceLastCall);
}

/** Aborted when the next call starts. */
export function signal(): Parameter<AbortSignal> {
  return declare('signal', (_context, _position, call) => call.signal);
}
