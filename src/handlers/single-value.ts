/* The fields of one name, read as one value. */
import { CONVERTERS, isText, readYesOrNo } from './converters.js';
import type { TextType } from './converters.js';
import { hasValue, textOf } from './field.js';
import type { Field } from './field.js';
import { isPassword } from './password.js';
import { quote, refuse } from './refuse.js';
import type { Converter, Type } from './types.js';

/** The text that a type gets of a field. If it is empty, so is the field. */
export function typedText(type: Type, field: Field): string {
  const trims = isText(type)
    ? ((type as TextType).trim ?? !(isPassword(field) || field.kind === 'textarea'))
    : CONVERTERS.has(type) || !isPassword(field);
  return trims ? textOf(field).trim() : textOf(field);
}

function convert(type: Type, field: Field, text: string, locale: string | undefined): unknown {
  if (type === File) {
    return typeof field.value === 'string'
      ? refuse(`${quote(text)} is text. Choose a file.`)
      : field.value;
  }
  const builtIn = CONVERTERS.get(type);
  if (builtIn === undefined) return (type as Converter).convert(text);
  // The browser or the page wrote these, in HTML's own notation.
  const written =
    type === Date ? /date|month|week/ : /number|range|select|radio|checkbox|hidden|submit/;
  if (written.test(`${field.kind}`)) return builtIn(text, undefined, true);
  return builtIn(text, locale, locale !== undefined && field.kind !== undefined);
}

/** A hidden field beside a choice is its default, for when the user chooses nothing. */
function dropDefaults(fields: Field[]): Field[] {
  const isChosen = (field: Field): boolean =>
    hasValue(field) && /checkbox|radio|select/.test(`${field.kind}`);
  return fields.some(isChosen) ? fields.filter(({ kind }) => kind !== 'hidden') : fields;
}

function readBoolean(fields: Field[]): boolean[] {
  const isTick = ({ kind }: Field): boolean => /^(checkbox|submit|unpressed)$/.test(`${kind}`);
  const sent = fields.filter((field) => (isTick(field) ? hasValue(field) : textOf(field).trim()));
  if (sent.length === 0) {
    return fields.some((field) => isTick(field) || field.kind === 'select-multiple') ? [false] : [];
  }
  const answers = sent.map((field) => {
    const text = textOf(field).trim();
    return isTick(field)
      ? (readYesOrNo(text) ?? true)
      : (CONVERTERS.get(Boolean)!(text) as boolean);
  });
  // Only a form shows which field is hidden. Rails sends a "no" before a ticked box, and ASP.NET after.
  const isTickedBox = `${answers}` === 'false,true' || `${sent.map(textOf)}` === 'true,false';
  return isTickedBox && sent[0]!.control === undefined ? [true] : [...new Set(answers)];
}

/** Returns each different value. It throws if a field does not fit the type. */
export function readValues(type: Type, all: Field[], locale: string | undefined): unknown[] {
  const fields = dropDefaults(all);
  if (type === Boolean) return readBoolean(fields);
  const values = new Map<unknown, unknown>();
  for (const field of fields) {
    const text = typedText(type, field);
    const key = type === File ? field.value : text;
    if (text !== '' && !values.has(key)) values.set(key, convert(type, field, text, locale));
  }
  return [...values.values()];
}
