/*
 * A disabled control sends nothing, so its value comes from the old list. The user may have moved or
 * removed rows since, so the old item is found by what the control shows.
 */
import { CONVERTERS } from './converters.js';
import type { FieldNode } from './field-tree.js';
import { hasValue, textOf } from './field.js';
import type { Field } from './field.js';

/** Not an inherited one: a field may be named `toString`. */
export function ownValue(object: unknown, key: string): unknown {
  return Object.hasOwn(Object(object), key) ? (object as Record<string, unknown>)[key] : undefined;
}

/** A number or a date may be shown in any notation, such as `1.50`. */
function shows(text: string, stored: string | number | Date, locale?: string): boolean {
  if ([text, text.trim()].includes(`${stored}`)) return true;
  try {
    const shown = CONVERTERS.get(stored.constructor)!(text.trim(), locale) as typeof stored;
    return shown.valueOf() === stored.valueOf();
  } catch {
    return false;
  }
}

/** For each disabled control of an item, whether it shows the stored text, number or date. */
function compare({ fields, children }: FieldNode, stored: unknown, locale?: string): boolean[] {
  const isComparable =
    typeof stored === 'string' || typeof stored === 'number' || stored instanceof Date;
  const shown = fields
    .filter(({ role }) => role !== 'choice')
    .flatMap(({ disabledValues = [] }) => disabledValues);
  return [
    ...(isComparable ? shown.map((text) => shows(text, stored, locale)) : []),
    ...[...children].flatMap(([key, child]) => compare(child, ownValue(stored, key), locale)),
  ];
}

/** Returns the old item that a new one is known to be, if there is one. */
export function findShownItem(
  item: FieldNode,
  stored: unknown[],
  index: number,
  locale?: string,
): unknown {
  function isShown(candidate: unknown): boolean {
    const results = compare(item, candidate, locale);
    return results.length > 0 && !results.includes(false);
  }
  if (isShown(stored[index])) return stored[index];
  return compare(item, stored[0]).length > 0 ? stored.find(isShown) : undefined;
}

/** The items whose checkbox or option is disabled. */
export function findDisabledChoices(fields: Field[], stored: unknown[]): unknown[] {
  const choices = fields.filter(({ role }) => role === 'choice');
  const texts = new Set(choices.flatMap(({ disabledValues = [] }) => disabledValues));
  for (const field of fields.filter(hasValue)) texts.delete(textOf(field));
  return stored.filter((item) => typeof item !== 'boolean' && texts.has(`${item}`));
}
