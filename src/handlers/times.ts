/* The time of day in a date's text. */

export interface TimeOfDay {
  hours?: string;
  minutes?: string;
  /** With their colon and their fraction. */
  seconds?: string;
  /** `Z`, or an offset such as `+01:00`. */
  zone?: string;
  /** Whether the offset could be the end of a range of times, as in "9:00 -10:00". */
  mayBeRange?: boolean;
}

const TIME = /(\d\d?)(?::| ?h ?)(\d\d)(:\d\d(?:[.,]\d+)?)?(?!\d)/;
const DOTTED_TIME = / \d\d?(\.\d\d){1,2}(?=\D*$)/;
const BARE_HOUR = /(^| )\d\d?(?= ?[ap]m\b)/;
const ZONE = /(?:(?:^| )(z|utc|gmt)?(?:([+-])(\d\d?):?(\d\d)?)?)?$/;
const BRACKETS_AFTER_OFFSET = /((?:[:t][\d.,]+|\s|gmt|utc)[+-][\d:]+)\s*\((.*)\)\s*$/i;
/** Such as "EST", "GMT+01:00", "+03", "Europe/Oslo" and "Central European Standard Time". */
const ZONE_NAME =
  /^([A-Z]{1,4}T|UTC|MSK|(GMT|UTC)?[+-][\d:]+|[A-Z][a-z]+\/[A-Z][\w/-]+|[A-Z][^\d]* Time)$/;

export const pad = (number: number | string = 0): string => `${number}`.padStart(2, '0');

/** An email's date ends with the zone's name in brackets, and so does `Date`'s own, in the browser's language. */
export function dropZoneName(text: string, reject: (words: string) => never): string {
  return text.replace(BRACKETS_AFTER_OFFSET, (_, offset: string, name: string) => {
    const year = new Date().getFullYear();
    const isOwn = [0, 6].some((month) => `${new Date(year, month)}`.endsWith(`(${name})`));
    return isOwn || ZONE_NAME.test(name) ? offset : reject(name);
  });
}

/** Returns the time, and the text without it. */
export function takeTime(text: string): [TimeOfDay, rest: string] {
  const withColons = text
    .replace(DOTTED_TIME, (time) => time.replace(/\./g, ':'))
    .replace(BARE_HOUR, '$&:00');
  const match = TIME.exec(withColons);
  if (match === null) return [{}, text];
  const [time, hours, minutes, seconds] = match;
  const after = withColons.slice(match.index + time.length);
  const [zoneText, name, sign, zoneHours, zoneMinutes] = ZONE.exec(after)!;
  const mayBeRange = /^ ?-\d\d?(:|$)/.test(zoneText) && seconds === undefined;
  const zone = sign ? `${sign}${pad(zoneHours)}:${pad(zoneMinutes)}` : name && 'Z';
  const rest = `${withColons.slice(0, match.index)} ${after.replace(ZONE, '')}`;
  return [{ hours, minutes, seconds: seconds?.replace(',', '.'), zone, mayBeRange }, rest];
}
