/* A date is taken apart into its time, its words and its numbers. Every part must be accounted for. */
import { languageOf, SAMPLE_YEAR, simplify } from './date-language.js';
import { readWords } from './date-words.js';
import { quote, refuse } from './refuse.js';
import { dropZoneName, pad, takeTime } from './times.js';
import type { TimeOfDay } from './times.js';

const LONGEST_DATE = 200;
const NOT_A_DATE = 'is not a date. Write one such as 2026-03-04, with the year in full.';
const IMPOSSIBLE = 'does not exist. Check the day, the month and the time.';

const RANGE =
  'is not a date: it could end with a range of times. Write one time, and an offset as in UTC-05:00.';
const AMBIGUOUS = 'is ambiguous: the day or the month could come first.';

/** It means the same in every locale. */
const ISO_TIMESTAMP = /^\s*\d{4}-\d\d-\d\dT[\d:.,+Z-]+\s*$/i;

/** The signs of Chinese, Japanese and Korean say what the number before them is. */
const UNIT_SIGNS = [/(\d+) ?[年년]/, /(\d+) ?[月월]/, /(\d+) ?[日일]/];

/** In "2026-03 at 5", the word shows that the last number is no part of the date. */
const NUMBER_APART = /\d[-/.]\d+ \p{L}+ \d\d?(?!\d)/u;

type Reject = (why: string) => never;

/** Whether the first of the two numbers beside a year is the day. */
function isDayFirst(
  [first = 0, second = 0]: number[],
  isYearFirst: boolean,
  locale: string | undefined,
  reject: Reject,
): boolean {
  const orders = locale === undefined ? [] : languageOf(locale).orders;
  // Kyrgyz and Uyghur put the day after the year. For all others, such a date is ISO's.
  if (isYearFirst && !orders.includes('ydm')) return false;
  if (first > 12 || second > 12 || first === second) return first > second;
  if (isYearFirst) return reject(`${AMBIGUOUS} Write the month's name.`);
  const [order, other] = new Set(orders.filter((one) => one.endsWith('y')));
  if (order !== undefined && other === undefined) return order === 'dmy';
  return reject(`${AMBIGUOUS} Write it as YYYY-MM-DD.`);
}

/** Engines roll 30 February over into March, and an hour that summer time skips into the next. */
function makeDate(
  day: string,
  { hours, minutes, seconds = '', zone = '' }: TimeOfDay,
): Date | undefined {
  const time = `${pad(hours)}:${pad(minutes)}`;
  const start = `${day}T${time}`;
  const date = new Date(start + seconds + zone);
  const exists =
    date.toJSON() !== null &&
    new Date(`${start}Z`).toJSON().startsWith(start) &&
    (zone !== '' || hours === undefined || date.toTimeString().startsWith(time));
  return exists ? date : undefined;
}

/** A week belongs to the year of its Thursday, and 4 January is in the first. */
function mondayOfWeek(year: string, week: number): Date | undefined {
  const date = makeDate(`${year}-01-04`, {})!;
  date.setDate(7 * week - ((date.getDay() + 6) % 7));
  if (date.getFullYear() !== Number(year)) return undefined;
  date.setDate(date.getDate() - 3);
  return date;
}

/** Such as 2569 in Thailand, which would otherwise be read as five centuries ahead. */
function isOfOtherCalendar(year: number, locale: string): boolean {
  return Math.abs(year - languageOf(locale).sampleYear) < Math.abs(year - SAMPLE_YEAR);
}

/** Returns `YYYY-MM-DD`, or `YYYY-MM`. */
function arrange(
  numbers: string[],
  month: number | undefined,
  locale: string | undefined,
  reject: Reject,
): string {
  const yearAt = numbers.findIndex(({ length }) => length === 4);
  const year = numbers[yearAt] ?? reject(NOT_A_DATE);
  const others = numbers.filter((_, index) => index !== yearAt).map(Number);
  if (month !== undefined) others.unshift(month);
  const isYearInside = month === undefined && yearAt === 1 && others.length === 2;
  if (others.length === 0 || others.length > 2 || isYearInside) reject(NOT_A_DATE);
  if (locale !== undefined && isOfOtherCalendar(Number(year), locale)) {
    reject(`is not in the Gregorian calendar. Write a year such as ${SAMPLE_YEAR}.`);
  }
  const needsOrder = month === undefined && others.length === 2;
  if (needsOrder && isDayFirst(others, yearAt === 0, locale, reject)) others.reverse();
  return [year, ...others.map(pad)].join('-');
}

/** An ordinal's ending is a sign too: its number is the day. */
function contradictsSigns(day: string, text: string): boolean {
  const parts = day.split('-').map(Number);
  // Korean letters come apart when accents are taken off.
  const signed = UNIT_SIGNS.map((sign) => sign.exec(text.normalize())?.[1]);
  const ordinals: string[] = text.match(/\d+(?=(st|nd|rd|th|er)\b)/g) ?? [];
  return (
    signed.some((number, index) => number !== undefined && Number(number) !== parts[index]) ||
    ordinals.some((number) => Number(number) !== parts[2])
  );
}

/** In Taiwan, "noon 11:30" is before noon, though that word is one of the afternoon's. */
function suitsOtherHalfOfDay(hours: number, periodHours: number[]): boolean {
  const distanceFrom = (hour: number): number =>
    Math.min(...periodHours.map((other) => 12 - Math.abs(12 - Math.abs(hour - other))));
  return distanceFrom((hours + 12) % 24) < distanceFrom(hours);
}

/** Puts separators into ISO's compact form and around its `T`, and a colon where an hour has a sign. */
function spellOut(text: string, locale: string | undefined): string {
  const spaced = text
    .replace(/^((?:19|2\d)\d\d)([01]\d)([0-3]\d)(?=$|[t ])/, '$1-$2-$3')
    .replace(
      /(?:t)(\d\d)(\d\d)(\d\d)?(?=$|[z+.,-])/,
      (_, ...time) => `t${time.slice(0, 3).filter(Boolean).join(':')}`,
    )
    .replace(/(\d)t(?=\d)/, '$1 ');
  const hasWords = locale !== undefined && /\p{L}/u.test(spaced);
  const sign = hasWords ? languageOf(locale).hourSign : undefined;
  if (sign === undefined) return spaced;
  const hour = new RegExp(`(^|[^\\d:.])(\\d\\d?)((?:[:.]\\d\\d)*) ?${sign}(?=$|,| \\D)`);
  return spaced.replace(hour, (_, before, hours, rest) => `${before} ${hours}${rest || ':00'}`);
}

export function toDate(input: string, pageLocale?: string): Date {
  const locale = ISO_TIMESTAMP.test(input) ? undefined : pageLocale;
  const reject: Reject = (why) => refuse(`${quote(input)} ${why}`);
  if (input.length > LONGEST_DATE) reject(NOT_A_DATE);
  const rejectWords: Reject = (words) =>
    reject(`is not a date: ${quote(words)} was not understood. Write one such as 2026-03-04.`);
  const text = spellOut(simplify(dropZoneName(input, rejectWords)).trim(), locale);
  const week = /^(\d{4})-?w(\d\d)$/.exec(text);
  if (week !== null) return mondayOfWeek(week[1]!, Number(week[2])) ?? reject(IMPOSSIBLE);

  const [time, rest] = takeTime(text);
  // After ISO's `T`, it can only be an offset.
  if (time.mayBeRange && !/\dt\d/.test(simplify(input))) reject(RANGE);
  const {
    monthNumber,
    weekdayNumber,
    isAfternoon,
    periodHours = [],
  } = readWords(rest, Number(time.hours), locale, rejectWords);
  const numbers: string[] = rest.match(/\d+/g) ?? [];
  if (isAfternoon !== undefined) {
    const hours = Number(time.hours ?? reject(NOT_A_DATE));
    if (hours > (isAfternoon ? 23 : 12)) reject(IMPOSSIBLE);
    time.hours = `${(hours % 12) + (isAfternoon ? 12 : 0)}`;
    if (suitsOtherHalfOfDay(Number(time.hours), periodHours)) {
      reject('could be in either half of the day. Write the time on the 24-hour clock.');
    }
  }
  let day = arrange(numbers, monthNumber, locale, reject);
  if (contradictsSigns(day, rest) || NUMBER_APART.test(rest)) reject(NOT_A_DATE);
  const needsDay = (time.hours ?? weekdayNumber) !== undefined;
  if (/^\d+-\d+$/.test(day)) day += needsDay ? reject(NOT_A_DATE) : '-01';
  const date = makeDate(day, time) ?? reject(IMPOSSIBLE);
  if (weekdayNumber !== undefined && new Date(day).getUTCDay() !== weekdayNumber) {
    reject('has the wrong weekday. Correct it, or leave it out.');
  }
  return date;
}
