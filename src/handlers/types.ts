export interface Converter<T = unknown> {
  /** Gets text that is not empty, and trimmed unless it is a password. What it throws becomes a `type` error's message. */
  convert(text: string): T;
}

/** A key that ends in `?` is optional: `{ 'due?': Date }`. */
export interface Shape {
  readonly [key: string]: Type;
}

export type Type =
  | StringConstructor
  | NumberConstructor
  | BooleanConstructor
  | DateConstructor
  | typeof File
  | Converter
  | readonly Type[]
  | (new () => object)
  | Shape;

type ShapeValue<S> = {
  -readonly [K in keyof S as K extends `${string}?` ? never : K]: Value<S[K]>;
} & {
  -readonly [K in keyof S as K extends `${infer Name}?` ? Name : never]?: Value<S[K]>;
};

/** What a type binds to. */
export type Value<T> = T extends StringConstructor
  ? string
  : T extends NumberConstructor
    ? number
    : T extends BooleanConstructor
      ? boolean
      : T extends DateConstructor
        ? Date
        : T extends typeof File
          ? File
          : T extends readonly (infer Item)[]
            ? Value<Item>[]
            : T extends new () => infer Instance
              ? Instance
              : T extends Converter<infer Converted>
                ? Converted
                : { [K in keyof ShapeValue<T>]: ShapeValue<T>[K] };

export interface FieldError {
  /** As a form would name the field: `rows[3].qty`. Empty for the object as a whole. */
  path: string;
  code: 'missing' | 'type' | 'invalid' | 'limit';
  value: unknown;
  /** It does not name the field, so that it can stand beside it. */
  message: string;
}

export interface BindingResult {
  errors: FieldError[];
}

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** The part of the Standard Schema interface, version 1, that the binder uses. */
export interface Schema {
  readonly '~standard': {
    readonly validate: (value: unknown) => Verdict | Promise<Verdict>;
  };
}

export interface Verdict {
  readonly issues?: readonly Issue[] | undefined;
}

export type RequestValue = string | URL | URLSearchParams | FormData | HTMLFormElement | object;

/** One of a callback's parameters. `T` is the type of its argument. */
export interface Parameter<T = unknown> {
  readonly kind: string;
  readonly name?: string | undefined;
  /** Never set: it carries the type. */
  readonly value?: T;
}

export interface Context {
  /** The request's fields, whatever form it came in. */
  readonly request: URLSearchParams;
  readonly model: Map<string, unknown>;
  /** The caller's arguments. */
  readonly args: readonly unknown[];
  /** Binds the request to a shape or a class. `target` is changed only if there is no error. */
  bind<const T extends Type>(
    type: T,
    options?: { target?: Value<T>; validate?: Schema },
  ): BindingResult & { value: Value<T> };
}

export interface Resolver {
  supportsParameter(parameter: Parameter): boolean;
  resolveArgument(parameter: Parameter, context: Context): unknown;
}
