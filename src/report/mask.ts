/* The one place that takes secrets out of text: credentials, queries, session ids and tokens. */

/** The line and column that follow an address in a stack, and what ends an address in a sentence. */
const ADDRESS_END = /(?=(?::\d+:\d+)?\)*,?(?:[\s"'<>`]|$))/.source;

/** A password may hold any character, so it runs to the last `@`. A port is no password. */
const CREDENTIALS =
  /\/\/(?:[^\s/:[]+:(?!\d+[/?])\S*|[^\s/?]*)@|(^|[\s"'])[\w.%+-]+:(?!\/)\S+@(?=[\w[])/g;
const QUERY = new RegExp(`\\?(?=[\\w%[&$=/{~@!+-])(\\S*?)(?=#|${ADDRESS_END})`, 'g');
/** A fragment of a whole URL, or one with a value. After a pattern's path, it is an operation. */
const FRAGMENT = new RegExp(`(?:(://[^\\s#]*)#|#(?=[\\w/!]*[=?]))\\S*?${ADDRESS_END}`, 'g');
/** Java's `;jsessionid=`, and the `(S(…))` of ASP.NET. */
const SESSION_IN_PATH = /;[\w-]+=[^\s/?#:;)"']*|\([A-Z]\(\w+\)\)/g;
/** All that follows in the line may be the secret. */
const SECRET_HEADER = /\b((?:cookie|authorization): )(?!["'\\]).+/gi;
/** A name, and a value that ends at its closing quote or at a space. */
const NAMED_SECRET =
  /((?:token|secret|\bpass|pass(?:word|wd|phrase)|pwd|jwt|cookie|credentials?|(?:\b|api|access|private|_)key|\bauth|authorization|session(?:_?id)?|\bsid|signature)\\?["']?\s*[:=](?!\d+:\d)\s*)(?:(\\?["']).*?\2|(?:(?:bearer|basic) )?[^\s"'&,;]+)/gi;
const AFTER_SCHEME = /\b(bearer |basic (?=\S*[\d=]))[^\s"'&,;]+/gi;
/** What follows such a word in a path is a token, however short, unless it is a plain word. */
const AFTER_SECRET_WORD =
  /(\/(?:reset|token|verify|invite|confirm|activate|magic|secret|key|share)[\w-]*\/)(?![a-z-]+(?:[\s/.:#?]|$))[\w%~=-]+/g;
const JWT = /eyJ[\w-]+\.[\w.-]+/g;
const LONG_WORD = /[\w%+~=-]{16,}(\.m?js\b)?/g;
/** A bundler's hash is no secret, and says which source map to read. */
const HASHED_SCRIPT = /^([a-z]+|\d{1,5})(-[a-z]+)*-[\da-f]{16,20}\.m?js$/;

/** One letter, only capitals, or hard to say. */
const ODD_WORD = /^(.|[A-Z]+|[^aeiouyAEIOU]+)$|[^aeiouy]{4}/;

/** Query parameters by which one script, such as `index.php`, serves several routes. */
const ROUTING_NAME =
  /^(op|act|action|cmd|command|controller|do|fn|func|mode|module|r|route|rest_route|task|type|view)$/;
const ROUTING_VALUE = /^[a-z/][a-z_./-]{0,39}$/i;

/** A long name such as `chunk-vendors-2` or `getUserByIdQuery` is made of words, and a token is not. */
export function isToken(text: string): boolean {
  // A constant, such as `ERR_CONNECTION_REFUSED`.
  if (/^[A-Z]{1,15}(_[A-Z]{1,15})+$/.test(text)) return false;
  const words = text.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g) ?? [];
  const oddWords = words.filter((word) => ODD_WORD.test(word));
  return (
    text.split(/[_=-]/).some((part) => part.length >= 12 && /\d/.test(part)) ||
    (text.match(/\d[a-z]|[a-z]\d/gi)?.length ?? 0) >= 3 ||
    oddWords.length >= Math.max(3, words.length / 3) ||
    /[a-z]{28}|[A-Z]{16}|[b-df-hj-np-tv-xz]{6}/.test(text)
  );
}

function maskWord(word: string, extension = ''): string {
  return isToken(word) && !HASHED_SCRIPT.test(word) ? `*${extension}` : word;
}

function keepRouting(query: string): string {
  const kept = query.split('&').filter((parameter) => {
    const [name = '', value = ''] = parameter.split('=');
    return ROUTING_NAME.test(name) && ROUTING_VALUE.test(value);
  });
  return kept.length > 0 ? `?${kept.join('&')}` : '';
}

/** A token becomes `*`. Of a query, only what names a route is left, such as `?op=counters`. */
export function mask(text: string): string {
  return text
    .replace(CREDENTIALS, (_, before?: string) => before ?? '//')
    .replace(FRAGMENT, '$1')
    .replace(QUERY, (_, query: string) => keepRouting(query))
    .replace(SESSION_IN_PATH, '*')
    .replace(JWT, '*')
    .replace(SECRET_HEADER, '$1*')
    .replace(NAMED_SECRET, '$1$2*$2')
    .replace(AFTER_SCHEME, '$1*')
    .replace(AFTER_SECRET_WORD, '$1*')
    .replace(LONG_WORD, maskWord)
    .replace(/\*+/g, '*');
}

/** As `mask`, but it leaves no query at all, and no fragment in a frame of a stack. */
export const maskWithQueries = (text: string): string =>
  mask(text)
    .replace(QUERY, '')
    .replace(/\b#[^\s@]*(?=:\d+:\d+)/, '');
