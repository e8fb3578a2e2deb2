/* The time of day in a date's text. */

export interface TimeOfDay {
  hours?: string;
  minutes?: string;
  /** With their colon and their fraction. */
  seconds?: string;
  /** `Z`, or an offset such as `+01:00`. */
  zone?: string;
}

const TIME = /(\d\d?)(?::| ?h ?)(\d\d)(:\d\d(?:[.,]\d+)?)?(?!\d)/;
const DOTTED_TIME = / \d\d?(\.\d\d){1,2}(?=\D*$)/;
const BARE_HOUR = /(^| )\d\d?(?= ?[ap]m\b)/;
/** `Date`'s own text ends with the zone's name in brackets. */
const ZONE = /(?:(?:^| )(z|utc|gmt)?(?:([+-])(\d\d?):?(\d\d)?(?: \(.*\))?)?)?$/;
/** Outside these, "9:00 -10:00" is more likely a span of time. */
const HALF_DAY_WITH_OFFSET = /:\d\d ?[ap]m -[01]\d:\d\d$/;
const ISO_WITH_OFFSET = /^\d{4}-\d\d-\d\d \d\d:\d\d ?-\d\d(:\d\d)?$/;

export const pad = (number: number | string = 0): string => `${number}`.padStart(2, '0');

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
  const hasOffset = ISO_WITH_OFFSET.test(text) || HALF_DAY_WITH_OFFSET.test(text);
  const isSpan = /^ ?-\d\d?(:|$)/.test(zoneText) && !seconds && !hasOffset;
  if (isSpan) return [{}, text];
  const zone = sign ? `${sign}${pad(zoneHours)}:${pad(zoneMinutes)}` : name && 'Z';
  const rest = `${withColons.slice(0, match.index)} ${after.replace(ZONE, '')}`;
  return [{ hours, minutes, seconds: seconds?.replace(',', '.'), zone }, rest];
}
