/* Text to values, as people type them. Each throws a sentence that says what would do. */
import { toDate } from './dates.js';
import { normalize } from './normalize.js';
import { toNumber } from './numbers.js';
import { quote, refuse } from './refuse.js';
import type { Converter, Type } from './types.js';

/** Returns nothing for a word that is neither. */
export function readYesOrNo(text: string): boolean | undefined {
  const match = /^((on|y|yes|true|1)|off|n|no|false|0)$/.exec(normalize(text).trim());
  return match === null ? undefined : match[2] !== undefined;
}

const toBoolean = (text: string): boolean =>
  readYesOrNo(text) ?? refuse(`${quote(text)} is neither yes nor no. Write one of those.`);

const asText = (text: string): string => text;

export const CONVERTERS = new Map<
  unknown,
  (text: string, locale?: string, isCertain?: boolean) => unknown
>([
  [String, asText],
  [Number, toNumber],
  [Boolean, toBoolean],
  [Date, toDate],
]);

export interface TextType extends Converter<string> {
  readonly trim?: boolean;
}

export const isText = (type: Type): boolean =>
  type === String || (type as Converter).convert === asText;

/** Text. With `trim: false` it keeps its outer spaces, and with `true` even a text area loses them. */
export function text({ trim }: { trim?: boolean } = {}): Converter<string> {
  if (typeof (trim ?? true) !== 'boolean') refuse(`trim must be true or false, not ${trim}.`);
  const type: TextType = { convert: asText, trim };
  return type;
}

/** One of these values, in any letter case that leaves no doubt. */
export function oneOf<const Values extends readonly (string | number)[]>(
  ...values: Values
): Converter<Values[number]> {
  if (values.length === 0 || values.some((value) => !/string|number/.test(typeof value))) {
    refuse('oneOf() takes one or more strings or numbers.');
  }
  function convert(input: string): Values[number] {
    const wanted = normalize(input).trim();
    const alike = values.filter((value) => normalize(`${value}`) === wanted);
    const found = alike.length === 1 ? alike[0] : alike.find((value) => `${value}` === input);
    return found ?? refuse(`${quote(input)} is not a choice. Use one of: ${values.join(', ')}.`);
  }
  return { convert };
}
