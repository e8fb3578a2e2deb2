/*
 * The items of a list whose fields have no index, as in `qty[]`. An empty field is usually no item.
 * But beside `name[]` the two lists are columns, and leaving it out would move values to other rows.
 */
import { isText } from './converters.js';
import { hasValue, isEnabled, isInRow, textOf } from './field.js';
import type { Field } from './field.js';
import { groupByName } from './group-by-name.js';
import { typedText } from './single-value.js';
import type { Type } from './types.js';

/** Each gap is compared with each list, so a request that is made of lists must not count them all. */
const MAX_COLUMNS = 100;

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

/** Whether an unticked box is an item too: as a `Boolean`, or because each has a hidden 0. */
function isAnswerList(type: Type, fields: Field[]): boolean {
  const boxes = fields.filter(({ kind, name }) => kind === 'checkbox' && name.endsWith('[]'));
  const zeros = fields.filter(({ kind, value }) => kind === 'hidden' && value === '0');
  return boxes.length > 0 && (type === Boolean || zeros.length === boxes.length);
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

/** The name that a list's fields share, whether or not they have an index. */
const listNameOf = ({ name }: Field): string => name.replace(/\[\d+]|\.\d+(?![^.[])/g, '[]');

const isNumbered = (field: Field): boolean => listNameOf(field) !== field.name;

function findLists(all: Field[]): Column[] {
  const named = groupByName(all.filter(takesPlace).map((field) => [listNameOf(field), field]));
  return [...named.values()]
    .filter((fields) => fields.length > 1 || isNumbered(fields[0]!))
    .sort((a, b) => b.length - a.length)
    .slice(0, MAX_COLUMNS)
    .map((fields) => ({ fields }));
}

/** A name that repeats with no brackets may be a checkbox and its hidden "no". */
function isNeighbour({ type, fields: [first] }: Column, own: Field): boolean {
  if (first === undefined || listNameOf(first) === listNameOf(own)) return false;
  return type !== undefined || listNameOf(first).includes('[]') || !own.name.endsWith('[]');
}

/**
 * Returns a function that gives the fields of each item. A gap that matters is an item too. Any list
 * of the request may be a column; `beside` has those whose types are known.
 */
export function createItemFinder(
  all: Field[],
): (list: Required<Column>, beside?: Column[]) => Field[][] {
  let lists: Column[] | undefined;
  let following: Map<Field, Field | undefined> | undefined;

  /** Whether the empty field at `index` is in a row of the other list. */
  function isInRowOf({ type, fields }: Column, own: Field[], index: number): boolean {
    const first = fields[0]!;
    // A query cannot show that a field is hidden, and Rails starts each list of choices with an empty one.
    const mayBeFiller = index === 0 && own[0]!.kind === undefined;
    if (!mayBeFiller) return isNumbered(first) || fields.length > Math.max(index, 1);
    if (fields.length !== own.length) return false;
    if (isInRow(listNameOf(first))) {
      // Such choices follow it at once, where a table has the rest of its row.
      following ??= new Map(all.map((field, at) => [field, all[at + 1]]));
      return following.get(own[0]!) !== own[1];
    }
    return !isEmpty(first) || isNumbered(first) || (type !== undefined && isText(type));
  }

  return ({ type, fields }, beside = []) => {
    let neighbours: Column[] | undefined;
    const findNeighbours = (): Column[] =>
      (neighbours ??= beside
        .map((column): Column => ({ ...column, fields: column.fields.filter(takesPlace) }))
        .concat((lists ??= findLists(all)))
        .filter((other) => isNeighbour(other, fields[0]!)));

    const unplaced = fields.filter(({ doubt }) => doubt !== undefined);
    const isAsLong = (other: Column): boolean => other.fields.length === fields.length;
    if (unplaced.length > 0 && (type === Boolean || findNeighbours().some(isAsLong))) {
      return unplaced.map((field) => [{ ...field, problem: field.doubt }]);
    }
    if (isAnswerList(type, fields)) return groupAnswers(fields);

    const placed = fields.filter(takesPlace);
    const end = placed.map((field) => isItem(type, field)).lastIndexOf(true);
    function isKept(field: Field, index: number): boolean {
      if (isItem(type, field)) return true;
      if (index > end) return false;
      return field.hasIndex ?? findNeighbours().some((other) => isInRowOf(other, placed, index));
    }
    return placed.filter(isKept).map((field) => [field]);
  };
}
