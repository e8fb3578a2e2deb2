/* The patterns of the `requests` option, and which of them names a request. */
import { Object, realm, report, TypeError } from '../host/builtins.js';
import { check, oneOf } from '../timers/rules.js';
import { firesMoreOften, POLICIES } from '../timers/settings.js';
import type { BackgroundPolicy } from '../timers/settings.js';
import type { Output } from './output.js';
import type { Context } from './page.js';

const { JSON, RegExp, URL, URLSearchParams } = realm;

/** An origin, which may lack its scheme; a path; a query; an operation. */
const PATTERN = /^(?:(https?:|\*:)?\/\/([^/?#]+))?([/*][^?#]*)?(?:\?([^#]*))?(?:#(.+))?$/i;
/** A router's way to write an id, such as `/:id` or `/{id}`. */
const PLACEHOLDER = /\/[:{]/;
/** For a page whose address is no base, such as a test's. */
const ANY_BASE = 'http://localhost';

/** After this many ms in the background, a pattern that has matched nothing is likely a mistake. */
const LONG_STAY = 60_000;

export interface NamedRequest {
  /** As it was given. */
  readonly pattern: string;
  readonly policy: BackgroundPolicy;
  matches(url: URL, operation: unknown): boolean;
  /** Whether it has matched a request, or been warned of for matching none. */
  isAccountedFor?: boolean;
}

function matchesGlob(glob: string, text: unknown): boolean {
  const source = glob.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*');
  return typeof text === 'string' && new RegExp(`^${source}$`).test(text);
}

const withoutLastSlash = (path: string): string => path.replace(/\/$/, '');

function compile(pattern: string, policy: BackgroundPolicy): NamedRequest {
  const [, scheme = '*:', host, path = '', query, operation] = PATTERN.exec(pattern.trim()) ?? [];
  if (!(host || path) || PLACEHOLDER.test(path)) {
    throw new TypeError(
      `frame-timers: "${pattern}" can match no request. Write a path or a URL, with * for an id.`,
    );
  }
  check(`the policy of "${pattern}"`, policy, oneOf(...POLICIES.slice(1)));
  const origin = `${scheme}//${host ?? '*'}`.toLowerCase().replace(/:(80|443)$/, '');
  // This encodes the path as a request's is. A first `*` is also to match the first slash.
  const encoded = new URL(`${ANY_BASE}/${path.replace(/^\//, '')}`).pathname.replace(
    /^\/\*/,
    path[0] === '*' ? '*' : '$&',
  );
  const parameters = [...new URLSearchParams(query)];
  return {
    pattern,
    policy,
    matches: (url, calledOperation) =>
      matchesGlob(origin, url.origin) &&
      [url.pathname, withoutLastSlash(url.pathname)].some((one) =>
        matchesGlob(withoutLastSlash(encoded), one),
      ) &&
      parameters.every(([name, value]) =>
        url.searchParams.getAll(name).some((given) => matchesGlob(value || '*', given)),
      ) &&
      (!operation || matchesGlob(operation, calledOperation)),
  };
}

/** The longest comes first. It throws for a bad pattern or policy. */
export function compileRequests(requests: Record<string, BackgroundPolicy> = {}): NamedRequest[] {
  return Object.entries(requests)
    .sort(([a], [b]) => b.length - a.length)
    .map(([pattern, policy]) => compile(pattern, policy));
}

/** GraphQL's `operationName` or JSON-RPC's `method`, of each call in a batch. Only text is read. */
export function operationsOf({ searchParams }: URL, body: unknown): unknown[] {
  try {
    const calls = typeof body === 'string' ? [JSON.parse(body)].flat() : [];
    if (calls.length > 0) return calls.map((call) => call.operationName ?? call.method);
  } catch {
    // The body is no JSON.
  }
  return [searchParams.get('operationName') ?? searchParams.get('method')];
}

export function moreAwakeOf(one: NamedRequest | undefined, other: NamedRequest): NamedRequest {
  return one && firesMoreOften(one.policy, other.policy) === one.policy ? one : other;
}

/** A batch is named only if each of its operations is. */
export function findNamed(all: NamedRequest[], { url, body }: Output): NamedRequest | undefined {
  if (all.length === 0) return undefined;
  try {
    const base = realm.document?.baseURI;
    const address = new URL(`${url}`, /^http/.test(base) ? base : ANY_BASE);
    const found = operationsOf(address, body).map((operation) =>
      all.find((named) => named.matches(address, operation)),
    );
    for (const named of found) if (named) named.isAccountedFor = true;
    return found.includes(undefined) ? undefined : (found as NamedRequest[]).reduce(moreAwakeOf);
  } catch {
    // The browser refuses such a URL too.
    return undefined;
  }
}

/** For `dev`, as the page returns. */
export function warnOfUnusedPatterns({ settings, watch }: Context, hiddenFor: number): void {
  if (!settings.dev || hiddenFor < LONG_STAY) return;
  for (const named of watch?.named ?? []) {
    if (!named.isAccountedFor)
      report(
        'warn',
        `frame-timers: "${named.pattern}" matched no request of a timer while the page was hidden.`,
      );
    named.isAccountedFor = true;
  }
}
