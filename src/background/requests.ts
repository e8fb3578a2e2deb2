/* The patterns of the `requests` option, and which of them names a request. */
import { Object, realm, report, TypeError } from '../host/builtins.js';
import { check, oneOf } from '../timers/rules.js';
import { firesMoreOften, POLICIES } from '../timers/settings.js';
import type { BackgroundPolicy } from '../timers/settings.js';
import type { Output } from './output.js';
import type { Context } from './page.js';

const { JSON, unescape, URL, URLSearchParams } = realm;

/** An origin, which may lack its scheme; a path; a query; an operation. */
const PATTERN = /^(?:(https?:|\*:)?\/\/([^/?#]+))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?/i;
/** Ways to write a pattern that no request would match, each with its advice. */
const MISTAKES: [RegExp, string][] = [
  // A host with no scheme, such as `*.example.com/a`, would be taken for a path.
  [/^(?![/*]|https?:\/\/[^/?#])|^\*\.[^/]+\//i, 'Begin it with / or https://.'],
  // A router's way to write an id: `/:id`, `/<id>` or `/{id}`.
  [/^[^?#]*(\/[:<]|\{)/, 'Write * for a part that varies.'],
  [/^[^?]*[,;]\s*(https?:)?\//i, 'Give each path its own policy.'],
  [/#$/, 'Name an operation after the #.'],
];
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

/** Each part between stars takes its first place. A regular expression would try every other too. */
function matchesGlob(glob: string, text: unknown): boolean {
  const [first, ...parts] = glob.split('*');
  const last = parts.pop();
  if (last === undefined || typeof text !== 'string') return text === glob;
  let end = first!.length;
  for (const part of parts) {
    const start = text.indexOf(part, end);
    if (start < 0) return false;
    end = start + part.length;
  }
  return text.startsWith(first!) && text.slice(end).endsWith(last);
}

const withoutLastSlash = (path: string): string => path.replace(/\/$/, '');

/** One spelling for `@` and `%40`. Unlike `decodeURIComponent`, this accepts a stray `%`. */
const pathOf = (url: URL): string => unescape(url.pathname);

/** A pattern may name the default port, which a URL leaves out. */
const originsOf = ({ origin, port, protocol }: URL): string[] =>
  port ? [origin] : [origin, `${origin}:${protocol === 'https:' ? 443 : 80}`];

function compile(pattern: string, policy: BackgroundPolicy): NamedRequest {
  const text = pattern.trim();
  for (const [mistake, advice] of MISTAKES) {
    if (mistake.test(text))
      throw new TypeError(`frame-timers: "${pattern}" can match no request. ${advice}`);
  }
  // Any but the first, which is `freeze`.
  check(`the policy of "${pattern}"`, policy, oneOf(...POLICIES.slice(1)));
  const [, scheme = '*:', host = '*', path = '', query, operation] = PATTERN.exec(text)!;
  const origin = `${scheme}//${host}`.toLowerCase();
  const rooted = pathOf(new URL(`${ANY_BASE}/${path.replace(/^\//, '')}`));
  // A first `*` is also to match the first slash.
  const pathGlob = withoutLastSlash(path[0] === '*' ? rooted.slice(1) : rooted);
  const parameters = [...new URLSearchParams(query)];
  return {
    pattern,
    policy,
    matches: (url, calledOperation) =>
      originsOf(url).some((one) => matchesGlob(origin, one)) &&
      [pathOf(url), withoutLastSlash(pathOf(url))].some((one) => matchesGlob(pathGlob, one)) &&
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
  const inQuery = searchParams.get('operationName') ?? searchParams.get('method');
  try {
    const calls = typeof body === 'string' ? [JSON.parse(body)].flat() : [];
    if (calls.length > 0) return calls.map((call) => call.operationName ?? call.method ?? inQuery);
  } catch {
    // The body is no JSON.
  }
  return [inQuery];
}

export function moreAwakeOf(one: NamedRequest | undefined, other: NamedRequest): NamedRequest {
  return one && firesMoreOften(one.policy, other.policy) === one.policy ? one : other;
}

/** A batch is named only if each of its operations is. */
export function findNamed(all: NamedRequest[], { url, body }: Output): NamedRequest | undefined {
  if (!all[0]) return undefined;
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
        `frame-timers: "${named.pattern}" matched no request of a timer while hidden.`,
      );
    named.isAccountedFor = true;
  }
}
