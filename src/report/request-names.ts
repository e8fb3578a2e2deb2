/* Names a request as `requests` would: by a pattern, which holds no id and no secret. */
import { operationsOf } from '../background/requests.js';
import { isToken, mask } from './mask.js';

export interface RequestName {
  method: string;
  /** With its operation, if it has one. */
  pattern: string;
  /** Whether it is known to change nothing: a GET or a HEAD, or a GraphQL query with a name. */
  isRead: boolean;
}

const UUID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/gi;
const DATE = /\d{4}-\d\d-\d\dT[\d:.]+Z?/g;
const EMAIL = /\/[^/@]+(@|%40)[^/.]+\.[^/]+/g;
/** An escape is matched first, so that its digits are not taken for a number. */
const WORD = /%[\da-f]{2}|[a-z\d]+/gi;
/** In `data-requests` or in a string, these would end the pattern. */
const SEPARATOR = /[,;:&'"<>{}\\]/g;
const OPERATION = /^[\w./:-]{1,80}$/;

/** A number, or letters and digits that are mixed as in no word. `v2` and `oauth2` are words. */
function isId(word: string): boolean {
  if (word.startsWith('%')) return false;
  const changes = word.match(/\d(?=[a-z])|[a-z](?=\d)/gi)?.length ?? 0;
  return (
    /^\d+$|\d{4}/.test(word) ||
    (word.length >= 6 && changes >= 2) ||
    (word.length >= 8 && isToken(word))
  );
}

const escape = (character: string): string =>
  `%${character.charCodeAt(0).toString(16).toUpperCase()}`;

/** The pattern of a URL. It has an origin only on another host than the page's. */
export function patternOf(url: URL, page: URL): string {
  const [path = '', query] = mask(
    url.pathname.replace(UUID, '*').replace(DATE, '*') + url.search,
  ).split('?');
  const general = path
    .replace(EMAIL, '/*')
    .replace(WORD, (word) => (isId(word) ? '*' : word))
    .replace(/\*([._-]?\*)+/g, '*')
    .replace(SEPARATOR, escape);
  const origin = url.hostname === page.hostname ? '' : mask(url.origin);
  return origin + general + (query === undefined ? '' : `?${query}`);
}

/** The GraphQL document of each call, where the request has them. */
function documentsOf(url: URL, body: unknown): unknown[] {
  try {
    return [JSON.parse(body as string)].flat().map((call) => call.query);
  } catch {
    return [url.searchParams.get('query')];
  }
}

function isGraphQlQuery(document: unknown): boolean {
  const text = typeof document === 'string' ? document.replace(/#.*/g, '') : '';
  return /^\s*(query|fragment)\b.*\{/s.test(text) && !/\}\s*(mutation|subscription)\b/.test(text);
}

/** One name for each operation of a batch. `page` is the address of the page that made it. */
export function nameRequest(method: string, url: URL, body: unknown, page: URL): RequestName[] {
  const path = patternOf(url, page);
  const documents = documentsOf(url, body);
  return operationsOf(url, body).map((operation, index) => {
    // A masked name would match other operations.
    const isNamed =
      typeof operation === 'string' && OPERATION.test(operation) && mask(operation) === operation;
    // Without a name, a query's pattern would match the mutations too.
    const isRead = /^(GET|HEAD)$/i.test(method)
      ? isNamed || (!operation && !/^\s*(query\b.*)?\{/s.test(`${documents[index]}`))
      : isNamed && isGraphQlQuery(documents[index]);
    const pattern = isNamed ? `${path}#${operation}` : path;
    return { method: method.toUpperCase(), pattern, isRead };
  });
}

const ANYWHERE = /heart-?beat|keep-?alive|presence|waiting|wait-?room|lobby/;
const AT_THE_END =
  /\b(ping|beat|alive|touch|renew|extend|refresh|lease|lock|session|token|queue|position|online)s?(\W+(status|check|poll|current|validate))?(\.\w+)?(\?.*)?\W*$/;
const JOB =
  /\b(job|task|export|import|upload|payment|order|checkout|build|operation|report)s?(-status|\/[^/]*\*|\/status)|\bprogress\b/;

/** In lower case, with a hyphen between words, and with no origin. */
const wordsOf = (pattern: string): string =>
  pattern
    .replace(/^\w+:\/\/[^/]*/, '')
    .replace(/([a-z])([A-Z])|_/g, '$1-$2')
    .toLowerCase();

/** Whether its name says that a server counts on it: to keep a session, a lock or a place in a queue. */
export const looksLikeHeartbeat = (pattern: string): boolean =>
  ANYWHERE.test(wordsOf(pattern)) || AT_THE_END.test(wordsOf(pattern));

/** Whether its name says that it asks after one job, whose end someone waits for. */
export const looksLikeJob = (pattern: string): boolean => JOB.test(wordsOf(pattern));
