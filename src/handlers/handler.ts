import { BindError } from './bind-error.js';
import { createBinder } from './binder.js';
import { hasValue, isTooLarge, limitError, textOf } from './field.js';
import type { BuiltIn } from './parameters.js';
import { refuse } from './refuse.js';
import { readRequest } from './request.js';
import type { Context, Parameter, RequestValue, Resolver } from './types.js';

export interface HandlerOptions {
  /** Read at each call. Default: the page's current query. */
  request?: RequestValue | (() => RequestValue);
  /** Asked in order, before the built-in ones, once for each parameter. */
  resolvers?: readonly Resolver[];
  /** Default: a new map at each call. */
  model?: Map<string, unknown>;
  /** A language tag, such as `de-CH`. It decides what `1,500` and `03/04/2026` mean. */
  locale?: string;
}

type Arguments<P extends readonly Parameter[]> = {
  -readonly [K in keyof P]: P[K] extends Parameter<infer T> ? T : never;
};

/** A language that the engine does not know decides nothing, where `Intl` would guess. */
function findLocale(tag: string): string | undefined {
  try {
    // `trim` throws for what is no string, much of which `Intl` would take for an empty list.
    return Intl.NumberFormat.supportedLocalesOf(tag.trim())[0];
  } catch {
    return refuse(`locale must be a language tag such as "de-CH", not "${tag}".`);
  }
}

function createContext(
  source: unknown,
  model: Context['model'],
  args: unknown[],
  locale: string | undefined,
): Context {
  const request = readRequest(typeof source === 'function' ? source() : source, args);
  let params: URLSearchParams | undefined;
  return {
    get request() {
      if (isTooLarge(request)) throw new BindError([limitError(request)]);
      const sent = request.fields.filter(hasValue);
      return (params ??= new URLSearchParams(sent.map((field) => [field.name, textOf(field)])));
    },
    model,
    args,
    bind: createBinder(request, locale) as Context['bind'],
  };
}

/** Returns a function for any timer or listener. Each call resolves `parameters` and calls `fn`. */
export function handler<const P extends readonly Parameter[], Result>(
  parameters: P,
  fn: (...args: Arguments<P>) => Result,
  {
    request = () => (globalThis.location as Location | undefined) ?? '',
    resolvers = [],
    model,
    locale: languageTag,
  }: HandlerOptions = {},
): (...args: unknown[]) => Result {
  if (!Array.isArray(parameters) || typeof fn !== 'function') {
    refuse('handler() takes a list, then a function.');
  }
  const locale =
    languageTag === undefined || languageTag === '' ? undefined : findLocale(languageTag);
  const declared = parameters as readonly BuiltIn[];

  function describe(position: number): string {
    const { kind, name } = declared[position] ?? {};
    return `parameter ${position} (${kind}${name ? ` "${name}"` : ''}) of ${fn.name || 'a function'}`;
  }

  const chosen = declared.map((parameter, position) => {
    const kind = parameter?.kind;
    const resolver =
      kind && kind !== 'provided' && resolvers.find((one) => one.supportsParameter(parameter));
    if (resolver) return resolver;
    if (!parameter?.resolve) refuse(`No resolver for ${describe(position)}.`);
    if (kind === 'bindingResult' && !declared[position - 1]?.isModel) {
      refuse(`No model before ${describe(position)}.`);
    }
  });
  let lastCallAt: number | undefined;
  let lastController: AbortController | undefined;

  return function (this: unknown, ...args) {
    const now = performance.now();
    const sinceLastCall = now - (lastCallAt ?? now);
    lastCallAt = now;
    lastController?.abort();
    const { signal } = (lastController = new AbortController());
    const call = { parameters: declared, sinceLastCall, signal };
    const context = createContext(request, model ?? new Map(), args, locale);

    const resolved = declared.map((parameter, position) => {
      try {
        return chosen[position]
          ? chosen[position].resolveArgument(parameter, context)
          : parameter.resolve!(context, position, call);
      } catch (cause) {
        if (cause instanceof BindError) throw cause;
        refuse(`${describe(position)}: ${cause}`, { cause });
      }
    });
    return fn.apply(this, resolved as Arguments<P>);
  };
}
