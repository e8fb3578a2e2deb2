/*
 * A request's fields as a tree, by path. It is made of Maps, and the binder walks the declared type
 * and looks fields up here, so no text of a request is ever used as a property's name.
 */
import { isEnabled, MAX_DEPTH, MAX_KEYS } from './field.js';
import type { Field } from './field.js';
import { quote } from './refuse.js';
import { createRowNumbering } from './rows.js';
import type { FieldError } from './types.js';

export type Fail = (
  path: string,
  code: FieldError['code'],
  value: unknown,
  message: string,
) => void;

export interface FieldNode {
  readonly fields: Field[];
  readonly children: Map<string, FieldNode>;
  /** A bad path under this name. It is an error only if the name is declared. */
  fault?: Parameters<Fail>;
  /** Why its values cannot be read. */
  problem?: string;
  /** Whether all the fields at it and under it are from disabled controls. */
  isDisabled?: boolean;
  /** Whether it is on a path whose index we have filled in, as in `rows[][qty]`. */
  isUnnumbered?: boolean;
}

const UNPLACED = 'This could belong to either of two rows. Number the rows, as in rows[0].qty.';

const PATH = /^[^.[\]]+(\.[^.[\]]+|\[[^.[\]]+])*(\[])?$/;

export const isIndex = (key: string): boolean => !/\D|^0./.test(key);

export const createNode = (...fields: Field[]): FieldNode => ({ fields, children: new Map() });

/** `tags[]` is the same as a repeated `tags`. Of a path that is too deep, one key too many is enough. */
const keysOf = (path: string): string[] =>
  path
    .replace(/\[]$/, '')
    .split(/[.[]/, MAX_DEPTH + 1)
    .map((key) => key.replaceAll(']', ''));

export function findNode(root: FieldNode, path: string): FieldNode | undefined {
  return keysOf(path).reduce<FieldNode | undefined>((node, key) => node?.children.get(key), root);
}

/** Returns nothing if the paths have too many keys. */
export function buildTree(fields: Field[]): FieldNode | undefined {
  let size = 0;
  const root = createNode();
  const rows = createRowNumbering((list) => {
    const keys = findNode(root, list)?.children.keys() ?? [];
    return [...keys].filter(isIndex).length;
  });

  function reach(keys: string[], field: Field, isUnnumbered = false): FieldNode {
    let node = root;
    for (const key of keys) {
      if (!node.children.has(key)) {
        node.children.set(key, createNode());
        size++;
      }
      node = node.children.get(key)!;
      node.isUnnumbered ??= isUnnumbered;
      node.isDisabled = node.isDisabled !== false && !isEnabled(field);
    }
    return node;
  }

  for (const field of fields) {
    const { name, value } = field;
    const keys = keysOf(name);
    const isTooDeep = keys.length > MAX_DEPTH;
    const path = isTooDeep ? '' : rows.number(field);
    if (PATH.test(path)) {
      reach(path === name ? keys : keysOf(path), field, path !== name).fields.push(field);
    } else if (isEnabled(field)) {
      reach(keys.slice(0, 1), field).fault = isTooDeep
        ? [name, 'limit', value, `${quote(name)} has more than ${MAX_DEPTH} levels.`]
        : [name, 'type', value, `${quote(name)} is not a path. Write one such as rows[0].qty.`];
    }
    if (size > MAX_KEYS) return undefined;
  }
  for (const path of rows.listUnplaced()) {
    const node = findNode(root, path);
    if (node !== undefined) node.problem = UNPLACED;
  }
  return root;
}
