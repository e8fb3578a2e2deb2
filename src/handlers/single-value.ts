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
  const isTyped = !/number|range|select|radio|checkbox|hidden|submit/.test(`${field.kind}`);
  const isPicked = /date|month|week/.test(`${field.kind}`);
  return builtIn(text, (type === Date ? !isPicked : isTyped) ? locale : undefined);
}

/** Servers' forms put a hidden "0" before a checkbox, so both may come. */
function readBoolean(fields: Field[]): boolean[] {
  const answers = fields.flatMap((field) => {
    const text = textOf(field).trim();
    if (/^(checkbox|submit|unpressed)$/.test(`${field.kind}`))
      return hasValue(field) && (readYesOrNo(text) ?? true);
    if (text === '') return field.kind === 'select-multiple' ? false : [];
    return CONVERTERS.get(Boolean)!(text) as boolean;
  });
  return answers.length === 0 ? [] : [answers.includes(true)];
}

/** Returns each different value. It throws if a field does not fit the type. */
export function readValues(type: Type, fields: Field[], locale: string | undefined): unknown[] {
  if (type === Boolean) return readBoolean(fields);
  const values = new Map<unknown, unknown>();
  for (const field of fields) {
    const text = typedText(type, field);
    const key = type === File ? field.value : text;
    if (text !== '' && !values.has(key)) values.set(key, convert(type, field, text, locale));
  }
  return [...values.values()];
}
