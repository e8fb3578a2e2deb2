/*
 * An unticked box sends nothing. So without the form, rows that have only checkboxes and no index
 * cannot be counted: a tick in the second row looks like one in the first.
 */
import { readYesOrNo } from './converters.js';
import { instantiate, isObjectType } from './declared-type.js';
import type { FieldNode } from './field-tree.js';
import { textOf } from './field.js';
import type { Field, Request } from './field.js';
import type { Type } from './types.js';

export const UNCOUNTED = 'An unticked box sends nothing. Number the rows, or pass the form.';

export function hasOnlyTicks(itemType: Type, list: FieldNode, { omitsEmpty }: Request): boolean {
  /** A query may be a script's, which writes each `true` and `false`. Only a checkbox says `on`. */
  const isTick = (field: Field): boolean =>
    !field.control &&
    !field.hasIndex &&
    (omitsEmpty ? readYesOrNo(textOf(field)) === true : field.value === 'on');
  const isTicked = ({ fields }: FieldNode): boolean => fields.length > 0 && fields.every(isTick);
  if (!isObjectType(itemType)) return itemType === Boolean && isTicked(list);

  const rows = [...list.children.values()];
  const types = new Map(instantiate(itemType)[1].map(([key, type]) => [key, type]));
  const isTickedRow = ({ isUnnumbered, children }: FieldNode): boolean =>
    isUnnumbered === true &&
    [...children].every(([key, cell]) => types.get(key) === Boolean && isTicked(cell));
  return rows.length > 0 && rows.every(isTickedRow);
}
