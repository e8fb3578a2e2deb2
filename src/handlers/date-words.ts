/* The words of a date. Each must be known, and stand where it can have that meaning. */
import { languageOf } from './date-language.js';
import type { Word } from './date-language.js';

/** One word of the text, or one number. `sign` is `d`ay, `y`ear, `m`onth, `w`eekday or empty. */
interface Token {
  readonly text: string;
  sign: string;
}

/** Spaces, and the punctuation of any script, but for signs that mean something. */
const SEPARATORS = /(?:\s|[^\P{P}#%&*?@!])+/gu;
const ORDINAL = /(^|\D)(\d\d?)(st|nd|rd|th|er)(?![a-z])/g;
const MEANINGS = ['monthNumber', 'isAfternoon', 'isFiller', 'weekdayNumber'] as const;
const SIGNS = { monthNumber: 'm', weekdayNumber: 'w', isAfternoon: '', isFiller: '' };

/** Neither a weekday nor the year comes between a day and its month. */
const OUT_OF_PLACE = /d[wy]m|m[wy]d/;

function findOrdinalWeekday(text: string, words: Map<string, Word>): string | undefined {
  const pairs = [...text.matchAll(/\d\d?(?:st|nd|rd|th|er) ?(\p{L}+)/gu)];
  return pairs.find(([, word]) => {
    const { weekdayNumber, monthNumber } = words.get(word!) ?? {};
    return weekdayNumber !== undefined && monthNumber === undefined;
  })?.[0];
}

/** Returns what the words say. `reject` gets those that were not understood. */
export function readWords(
  input: string,
  hours: number,
  locale: string | undefined,
  reject: (words: string) => never,
): Word {
  const leftOf = (rest: string): string => rest.replace(/\d/g, '').replace(SEPARATORS, ' ').trim();
  if (leftOf(input) === '') return {};
  const { words, tokenPattern: pattern } = languageOf(locale);
  const text = input.replace(ORDINAL, '$1$2 ');
  if (leftOf(text.replace(pattern, ' ')) !== '') {
    const isUnknown = (part: string): boolean => leftOf(part.replace(pattern, ' ')) !== '';
    reject(text.split(SEPARATORS).filter(isUnknown).join(' '));
  }
  const ordinalWeekday = findOrdinalWeekday(input, words);
  if (ordinalWeekday !== undefined) reject(ordinalWeekday);

  const tokens = (text.match(pattern) ?? []).map((part): Token => {
    return { text: part, sign: /^\d{4}$/.test(part) ? 'y' : 'd' };
  });
  const found: Word = {};
  // Where a word is both, the weekday comes before the month.
  for (const token of tokens.filter((one) => words.has(one.text)).reverse()) {
    const word = words.get(token.text)!;
    // In Welsh, "am" also means "at". That changes only the twelfth hour.
    const isAtOrMorning = word.isFiller === true && word.isAfternoon === false;
    if (isAtOrMorning && hours === 12) reject(token.text);
    const key = isAtOrMorning
      ? 'isFiller'
      : MEANINGS.find((one) => word[one] !== undefined && found[one] === undefined);
    if (key === undefined || word.isUnclear === true) reject(token.text);
    if (key !== 'isFiller') Object.assign(found, { [key]: word[key] });
    if (key === 'isAfternoon') found.periodHours = word.periodHours;
    token.sign = SIGNS[key];
  }
  const placed = tokens.filter(({ sign }) => sign !== '');
  const at = placed
    .map(({ sign }) => sign)
    .join('')
    .search(OUT_OF_PLACE);
  if (at !== -1)
    reject(
      placed
        .slice(at, at + 3)
        .map((token) => token.text)
        .join(' '),
    );
  return found;
}
