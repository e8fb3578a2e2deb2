/* A date is taken apart into its time, its words and its numbers. Every part must be accounted for. */
import { languageOf, SAMPLE_YEAR, simplify } from './date-language.js';
import type { Word } from './date-language.js';
import { quote, refuse } from './refuse.js';
import { pad, takeTime } from './times.js';
import type { TimeOfDay } from './times.js';

const LONGEST_DATE = 200;
const NOT_A_DATE = 'is not a date. Write one such as 2026-03-04, with the year in full.';
const IMPOSSIBLE = 'does not exist. Check the day, the month and the time.';

/** ISO's `T`, and the endings of ordinals. */
const AFTER_DIGITS = /(\d)(t|st|nd|rd|th|er)(?![a-z])/g;

type Reject = (why: string) => never;

/** Returns what the words say, or nothing if one is unknown or out of place. */
function readWords(text: string, locale: string | undefined): Word | undefined {
  const hasOnlyNumbers = (rest: string): boolean => /^[\d\p{P} ]*$/u.test(rest);
  if (hasOnlyNumbers(text)) return {};
  const { words, wordPattern } = languageOf(locale);
  const found: Word = {};
  // A weekday comes before its month.
  for (const spelling of text.match(wordPattern)?.reverse() ?? []) {
    const { monthNumber, weekdayNumber, isAfternoon, isFiller } = words.get(spelling)!;
    if (monthNumber !== undefined && found.monthNumber === undefined)
      found.monthNumber = monthNumber;
    else if (isAfternoon !== undefined) found.isAfternoon = isAfternoon;
    else if (isFiller) continue;
    else if (weekdayNumber !== undefined) found.weekdayNumber = weekdayNumber;
    else return undefined;
  }
  return hasOnlyNumbers(text.replace(wordPattern, '')) ? found : undefined;
}

/** For two numbers before a year. */
function isDayFirst(
  first: number,
  second: number,
  locale: string | undefined,
  reject: Reject,
): boolean {
  if (first > 12 || second > 12 || first === second) return first > second;
  const order = locale && languageOf(locale).order;
  if (order === 'dmy' || order === 'mdy') return order === 'dmy';
  return reject('is ambiguous: the day or the month could come first. Write it as YYYY-MM-DD.');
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
  const needsOrder = month === undefined && yearAt === 2;
  if (needsOrder && isDayFirst(others[0]!, others[1]!, locale, reject)) others.reverse();
  return [year, ...others.map(pad)].join('-');
}

export function toDate(input: string, locale?: string): Date {
  const reject: Reject = (why) => refuse(`${quote(input)} ${why}`);
  if (input.length > LONGEST_DATE) reject(NOT_A_DATE);
  const text = simplify(input).trim();
  const week = /^(\d{4})-?w(\d\d)$/.exec(text);
  if (week !== null) return mondayOfWeek(week[1]!, Number(week[2])) ?? reject(IMPOSSIBLE);

  const [time, rest] = takeTime(text.replace(AFTER_DIGITS, '$1 '));
  const { monthNumber, weekdayNumber, isAfternoon } = readWords(rest, locale) ?? reject(NOT_A_DATE);
  const numbers: string[] = rest.match(/\d+/g) ?? [];
  if (isAfternoon !== undefined) {
    const hours = Number(time.hours ?? reject(NOT_A_DATE));
    if (hours > (isAfternoon ? 23 : 12)) reject(IMPOSSIBLE);
    time.hours = `${(hours % 12) + (isAfternoon ? 12 : 0)}`;
  }
  let day = arrange(numbers, monthNumber, locale, reject);
  if (/^\d+-\d+$/.test(day)) day += time.hours === undefined ? '-01' : reject(NOT_A_DATE);
  const date = makeDate(day, time) ?? reject(IMPOSSIBLE);
  if (weekdayNumber !== undefined && new Date(day).getUTCDay() !== weekdayNumber) {
    reject('has the wrong weekday. Correct it, or leave it out.');
  }
  return date;
}
