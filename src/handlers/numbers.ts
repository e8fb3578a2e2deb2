/* A number is read in each way that people write one. If those agree, it has one meaning. */
import { normalize } from './normalize.js';
import { quote, refuse } from './refuse.js';
import { rememberByLocale } from './remember.js';

/** Between them, these have every separator that is in wide use. */
const SAMPLE_LOCALES = ['en', 'de', 'fr', 'de-CH', 'ar-u-nu-arab'];

/** `G` and `D` stand for the separators. Groups are of three digits, or of two as in India. */
const NUMBER =
  /^[+-]?(?=D?\d)(\d*|[1-9]\d{0,2}(G\d{3})+|[1-9]\d?(G\d\d)+G\d{3})(D\d*)?(e[+-]?\d+)?$/;

const separatorsOf = /* @__PURE__ */ rememberByLocale((locale) => {
  const parts = new Intl.NumberFormat(locale).formatToParts(1234567.8);
  // The POSIX locale has no groups.
  const find = (type: string): string =>
    normalize(parts.find((part) => part.type === type)?.value ?? ' ');
  return [find('group'), find('decimal')] as const;
});

/** Returns one reading, or none. */
function readWith(text: string, group: string, decimal: string): number[] {
  const marked = text.replace(decimal, 'D').replaceAll(group, 'G');
  return NUMBER.test(marked) ? [Number(marked.replace(/G/g, '').replace('D', '.'))] : [];
}

function findReadings(text: string, locale: string | undefined, isCertain: boolean): number[] {
  const inHtml = readWith(text, ' ', '.');
  const inLanguage = readWith(text, ...separatorsOf(locale));
  const [expected, rival] = locale === undefined ? [inHtml, inLanguage] : [inLanguage, inHtml];
  if (expected.length > 0) return isCertain ? expected : [...new Set([...expected, ...rival])];
  const samples = SAMPLE_LOCALES.map(separatorsOf);
  const readings = samples.flatMap(([group]) =>
    samples.flatMap(([, decimal]) => (group === decimal ? [] : readWith(text, group, decimal))),
  );
  return [...new Set(readings)];
}

/** Three decimals could be taken for a group again. */
const writeClearly = (number: number): string => `${number}`.replace(/\.\d{3}$/, '$&0');

/**
 * The text is expected in the locale's notation, or with no locale in HTML's. Unless that is certain,
 * HTML's and the language's must agree. With no locale, the language is the browser's.
 */
export function toNumber(input: string, locale?: string, isCertain = false): number {
  const text = normalize(input)
    .replace(/\p{Pd}/gu, '-')
    .replace(/^ ?([+-]?) ?| $/g, '$1');
  const [number, other] = findReadings(text, locale, isCertain);
  const quoted = quote(input);
  if (number === undefined) refuse(`${quoted} is not a number. Write one such as 1500 or 2.5.`);
  if (other !== undefined)
    refuse(
      `${quoted} could mean ${writeClearly(number)} or ${writeClearly(other)}. Write one of those.`,
    );
  if (Math.abs(number) >= 2 ** 53) refuse(`${quoted} is too large. Use at most 15 digits.`);
  return number;
}
