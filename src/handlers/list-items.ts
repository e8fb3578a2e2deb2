/*
 * The items of a list whose fields have no index, as in `qty[]`. An empty field is usually no item.
 * But beside `name[]` the two lists are columns, and leaving it out would move values to other rows.
 */
import { isText } from './converters.js';
import { hasValue, isEnabled, textOf } from './field.js';
import type { Field } from './field.js';
import { typedText } from './single-value.js';
import type { Type } from './types.js';

/** A choice that is not taken, or the mark of a list that has none, has no place in a column. */
function takesPlace(field: Field): boolean {
  if (!isEnabled(field)) return field.keepsPlace === true;
  if (field.kind === 'filler') return false;
  return hasValue(field) || !/checkbox|radio|multiple/.test(field.kind ?? '');
}

const isEmpty = (field: Field): boolean => textOf(field).trim() === '';

/** Empty text is an item of a list. An empty number is none. */
function isItem(type: Type, field: Field): boolean {
  if (field.problem !== undefined || !isEnabled(field)) return true;
  if (!hasValue(field) || field.kind === 'noFile') return false;
  return isText(type) || typedText(type, field) !== '';
}

/** A query cannot show that a field is hidden, and Rails starts each list of choices with an empty one. */
function mayBeChoices([first, ...rest]: Field[]): boolean {
  return isEmpty(first!) && rest.every((field) => /^\d+$/.test(textOf(field)));
}

/** Each checkbox is one item, together with the hidden "no" before it. */
function groupAnswers(fields: Field[]): Field[][] {
  const items: Field[][] = [];
  for (const field of fields) {
    if (field.continuesRow === true && items.length > 0) items.at(-1)!.push(field);
    else items.push([field]);
  }
  return items;
}

function groupColumns(fields: Field[]): Field[][] {
  const byName = new Map<string, Field[]>();
  for (const field of fields.filter(takesPlace)) {
    if (!byName.has(field.name)) byName.set(field.name, []);
    byName.get(field.name)!.push(field);
  }
  return [...byName.values()].filter(({ length }) => length > 1);
}

/** Returns a function that gives the fields of each item. A gap that matters is an item too. */
export function createItemFinder(all: Field[]): (type: Type, fields: Field[]) => Field[][] {
  let columns: Field[][] | undefined;

  function isGap(own: Field[], index: number): boolean {
    const { name, kind } = own[index]!;
    const mayBeFiller = index === 0 && (kind === undefined || kind === 'maybeBare');
    return (columns ??= groupColumns(all)).some((other) => {
      const otherName = other[0]!.name;
      if (otherName === name || otherName.endsWith('[]') !== name.endsWith('[]')) return false;
      return mayBeFiller
        ? other.length === own.length && !mayBeChoices(other)
        : other.length > index;
    });
  }

  return (type, fields) => {
    if (
      type === Boolean &&
      fields.some(({ kind, name }) => kind === 'checkbox' && name.endsWith('[]'))
    ) {
      return groupAnswers(fields);
    }
    const placed = fields.filter(takesPlace);
    const end = placed.map((field) => isItem(type, field)).lastIndexOf(true);
    const isKept = (field: Field, index: number): boolean =>
      isItem(type, field) || (index < end && isGap(placed, index));
    return placed.filter(isKept).map((field) => [field]);
  };
}
