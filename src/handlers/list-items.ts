/*
 * The items of a list whose fields have no index, as in `qty[]`. An empty field is usually no item.
 * But beside `name[]` the two lists are columns, and leaving it out would move values to other rows.
 */
import { isText } from './converters.js';
import { hasValue, isEnabled, textOf } from './field.js';
import type { Field } from './field.js';
import { groupByName } from './group-by-name.js';
import { typedText } from './single-value.js';
import type { Type } from './types.js';

/** The fields of one list. Its type is that of its items, and unset if it is not declared. */
export interface Column {
  readonly type?: Type;
  readonly fields: Field[];
}

/** A choice that is not taken, or the mark of a list that has none, has no place in a column. */
function takesPlace(field: Field): boolean {
  if (!isEnabled(field)) return field.role !== 'choice';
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

/** Each checkbox is one item, with its hidden "no". Rails puts that before it, and ASP.NET after. */
function groupAnswers(fields: Field[]): Field[][] {
  const isHiddenFirst = fields[0]!.kind === 'hidden';
  const items: Field[][] = [];
  for (const field of fields) {
    const joins = isHiddenFirst ? field.continuesRow === true : field.kind === 'hidden';
    if (joins) items.at(-1)!.push(field);
    else items.push([field]);
  }
  return items;
}

function findRepeated(all: Field[]): Column[] {
  const named = groupByName(all.map((field) => [field.name, field]));
  return [...named.values()].filter(({ length }) => length > 1).map((fields) => ({ fields }));
}

/** Whether the empty field at `index` is in a row of the other list. */
function isInRowOf(other: Column, own: Field[], index: number): boolean {
  const { name, kind } = own[index]!;
  const [first] = other.fields;
  if (other.fields.length < 2 || first!.name === name) return false;
  if (other.type === undefined && first!.name.endsWith('[]') !== name.endsWith('[]')) return false;
  // A query cannot show that a field is hidden, and Rails starts each list of choices with an empty one.
  const mayBeFiller = index === 0 && (kind === undefined || kind === 'maybeBare');
  if (!mayBeFiller) return other.fields.length > index;
  const keepsFirst = !isEmpty(first!) || (other.type !== undefined && isText(other.type));
  return keepsFirst && other.fields.length === own.length;
}

/**
 * Returns a function that gives the fields of each item. A gap that matters is an item too. Where
 * the lists beside it are not known, any of the request's may be a column.
 */
export function createItemFinder(
  all: Field[],
): (list: Required<Column>, beside?: Column[]) => Field[][] {
  let repeated: Column[] | undefined;

  return ({ type, fields }, beside) => {
    const isTick = ({ kind, name }: Field): boolean => kind === 'checkbox' && name.endsWith('[]');
    if (type === Boolean && fields.some(isTick)) return groupAnswers(fields);
    const placed = fields.filter(takesPlace);
    const end = placed.map((field) => isItem(type, field)).lastIndexOf(true);
    let columns: Column[] | undefined;

    function isKept(field: Field, index: number): boolean {
      if (isItem(type, field)) return true;
      if (index > end) return false;
      columns ??= (beside ?? (repeated ??= findRepeated(all))).map((column) => ({
        ...column,
        fields: column.fields.filter(takesPlace),
      }));
      return columns.some((other) => isInRowOf(other, placed, index));
    }
    return placed.filter(isKept).map((field) => [field]);
  };
}
