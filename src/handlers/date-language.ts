/* What `Intl` tells of how a locale writes dates. */
import { normalize } from './normalize.js';
import { rememberByLocale } from './remember.js';

/** One word can have several meanings: in Spanish, "mar" is a month and a weekday. */
export interface Word {
  monthNumber?: number;
  weekdayNumber?: number;
  isAfternoon?: boolean;
  /** Some of the hours for which `Intl` writes this period of the day. */
  periodHours?: number[];
  /** Such as "at", or the sign for "year". */
  isFiller?: boolean;
  isUnclear?: boolean;
}

export interface DateLanguage {
  readonly words: Map<string, Word>;
  /** Finds numbers and those words, the longest first, because some scripts put no space between them. */
  readonly tokenPattern: RegExp;
  /** Of a date in digits, such as `dmy`. A locale's short and long forms may differ. */
  readonly orders: string[];
  /** What follows an hour, such as "Uhr". */
  readonly hourSign: string | undefined;
  /** What the locale's own calendar calls `SAMPLE_YEAR`. */
  readonly sampleYear: number;
}

export const SAMPLE_YEAR = 2026;

/** After the locale's own words come English ones, the signs of Chinese and Japanese, and the user's. */
const OTHER_LOCALES = ['en', 'en-GB', 'ja', undefined];

const FILLER: Word = { isFiller: true };

const FORMATS: Intl.DateTimeFormatOptions[] = [
  { dateStyle: 'full', timeStyle: 'short', hour12: true },
  { dateStyle: 'long', timeStyle: 'short' },
  { dateStyle: 'medium', timeStyle: 'short' },
  { weekday: 'short', day: 'numeric', month: 'short' },
  { month: 'long' },
  { month: 'short' },
];

/** Abbreviations are written with and without their dots. Upper case loses the Turkish dotless i. */
export const simplify = (text: string): string =>
  normalize(text.toUpperCase()).replace(/([\p{L}\p{M}])\./gu, '$1');

function addWords(words: Map<string, Word>, format: Intl.DateTimeFormat, date: Date): void {
  const meanings: Record<string, Word> = {
    month: { monthNumber: date.getMonth() + 1 },
    weekday: { weekdayNumber: date.getDay() },
    dayPeriod: { isAfternoon: date.getHours() >= 12 },
  };
  for (const { type, value } of format.formatToParts(date)) {
    const text = simplify(value);
    const meaning = /\d/.test(text) ? undefined : meanings[type];
    const pattern = meaning ? /\p{L}[\p{L}\p{M} '-]*/gu : /[\p{L}\p{M}]+/gu;
    for (const word of text.match(pattern) ?? []) {
      const known = words.get(word) ?? {};
      // Without their accents or their dots, two months may have the same name.
      const isUnclear = Object.entries(meaning ?? {}).some(
        ([key, value]) => (known[key as keyof Word] ?? value) !== value,
      );
      const merged: Word = { ...(meaning ?? FILLER), ...known, ...(isUnclear && { isUnclear }) };
      if (type === 'dayPeriod')
        merged.periodHours = [...(known.periodHours ?? []), date.getHours()];
      words.set(word, merged);
    }
  }
}

function listWords(locale: string | undefined, dates: Date[]): Map<string, Word> {
  const words = new Map<string, Word>();
  for (const options of FORMATS) {
    const format = new Intl.DateTimeFormat(locale, { ...options, calendar: 'gregory' });
    for (const date of dates) addWords(words, format, date);
  }
  return words;
}

function findOrders(locale: string | undefined, date: Date): string[] {
  const styles = [{}, { dateStyle: 'short' }, { dateStyle: 'medium' }] as const;
  return styles
    .map((style) => new Intl.DateTimeFormat(locale, style).formatToParts(date))
    .filter((parts) =>
      parts.every(({ type, value }) => type !== 'month' || /\d/.test(simplify(value))),
    )
    .map((parts) =>
      parts.map(({ type }) => /^(day|month|year)$/.exec(type)?.[0][0] ?? '').join(''),
    );
}

function findHourSign(locale: string | undefined, date: Date): string | undefined {
  const text = new Intl.DateTimeFormat(locale ?? 'en', {
    hour: 'numeric',
    hourCycle: 'h23',
  }).format(date);
  return /^\d+ ?(\p{L}+)$/u.exec(simplify(text))?.[1];
}

export const languageOf = /* @__PURE__ */ rememberByLocale((locale): DateLanguage => {
  const words = new Map<string, Word>(
    Object.entries({
      of: FILLER,
      the: FILLER,
      tues: { weekdayNumber: 2 },
      thurs: { weekdayNumber: 4 },
    }),
  );
  // Steps of 29 days pass through every month and every weekday.
  const dates = Array.from(
    { length: 12 },
    (_, step) => new Date(SAMPLE_YEAR, 0, 28 + 29 * step, 2 * step),
  );
  for (const language of [locale ?? 'en', ...OTHER_LOCALES]) {
    for (const [word, meaning] of listWords(language, dates)) {
      words.set(word, { ...meaning, ...words.get(word) });
    }
  }
  const parts = new Intl.DateTimeFormat(locale, { numberingSystem: 'latn' }).formatToParts(
    dates[6],
  );
  const longestFirst = [...words.keys()].sort((a, b) => b.length - a.length);
  return {
    words,
    tokenPattern: new RegExp(['\\d+', ...longestFirst].join('|'), 'g'),
    orders: findOrders(locale, dates[6]!),
    hourSign: findHourSign(locale, dates[6]!),
    sampleYear: Number(parts.find(({ type }) => type === 'year')?.value),
  };
});
