/* Walks a declared type over the request's fields. It builds new values, and changes no old one. */
import { isText } from './converters.js';
import { instantiate, isSingleType } from './declared-type.js';
import type { Model } from './declared-type.js';
import { createNode } from './field-tree.js';
import type { Fail, FieldNode } from './field-tree.js';
import { hasValue, MAX_FIELDS, textOf } from './field.js';
import type { Field, Request } from './field.js';
import { quote } from './refuse.js';
import { readValues, typedText } from './single-value.js';
import type { Type } from './types.js';

const MAX_INDEX = 10_000;
const REQUIRED = 'A value is required.';

/** Empty text is an item of a list. An empty number is none. */
function isItem(type: Type, field: Field): boolean {
  if (field.problem !== undefined) return true;
  if (!hasValue(field) || field.kind === 'filler') return false;
  return isText(type) || typedText(type, field) !== '';
}

/** Returns `old` where the request does not speak, or is in error. */
export type BindValue = (
  type: Type,
  node: FieldNode | undefined,
  path: string,
  old?: unknown,
  isOptional?: boolean,
) => unknown;

export function createBindValue(request: Request, fail: Fail, locale?: string): BindValue {
  /** Gaps in lists count as fields, or a few short paths could make a vast object. */
  let size = request.fields.length;

  function bindList(itemType: Type, { fields, children }: FieldNode, path: string): unknown[] {
    const list: unknown[] = [];
    for (const [key, child] of children) {
      const itemPath = `${path}[${key}]`;
      if (/\D|^0./.test(key)) {
        fail(itemPath, 'type', key, `${quote(key)} is not an index. Number the items from 0.`);
      } else if (+key > MAX_INDEX || (size += Math.max(+key - list.length, 0)) > MAX_FIELDS) {
        fail(
          itemPath,
          'limit',
          key,
          `${quote(key)} is too high an index. Number the items from 0.`,
        );
      } else {
        list[+key] = bindValue(itemType, child, itemPath);
      }
    }
    for (const field of fields.filter((one) => isItem(itemType, one))) {
      list.push(bindValue(itemType, createNode(field), `${path}[${list.length}]`));
    }
    return list;
  }

  function bindObject(type: Type, node: FieldNode | undefined, path: string, old: unknown): Model {
    const [object, fields] = instantiate(type, old);
    Object.assign(object, old);
    for (const [key, fieldType, isOptional] of fields) {
      // Not an inherited one: a field may be named `toString`.
      const before = Object.hasOwn(object, key) ? object[key] : undefined;
      const child = node?.children.get(key);
      const value = bindValue(fieldType, child, path ? `${path}.${key}` : key, before, isOptional);
      if (value !== before) object[key] = value;
    }
    return object;
  }

  function bindSingle(
    type: Type,
    fields: Field[],
    path: string,
    old: unknown,
    isOptional?: boolean,
  ): unknown {
    const texts = fields.filter(hasValue).map(textOf);
    try {
      const values = readValues(type, fields, locale);
      if (values.length === 1) return values[0];
      if (values.length > 1) {
        fail(path, 'type', texts, `${quote(texts.join(', '))} is several values. Give one.`);
      } else if (isOptional) return undefined;
      else if (type === Boolean && fields[0]?.kind === 'maybeBare') return true;
      else if (isText(type) && texts.length > 0) return '';
      else fail(path, 'missing', texts[0], REQUIRED);
    } catch (error) {
      fail(path, 'type', texts[0], (error as Error)?.message ?? `${error}`);
    }
    return old;
  }

  const bindValue: BindValue = (type, node, path, old, isOptional) => {
    const isSingle = isSingleType(type);
    const isList = Array.isArray(type);
    if (node === undefined) {
      if (isOptional && old == null) return old;
      if (type === Boolean) return !request.omitsFalse && (old ?? false);
      if (isList) return (!request.omitsEmpty && old) || [];
      if (!isSingle) return bindObject(type, node, path, old);
      if (old == null) fail(path, 'missing', old, REQUIRED);
      return old;
    }

    const { fields, children, fault } = node;
    const unreadable = fields.find(({ problem }) => problem !== undefined);
    const first = fields.find(hasValue);
    if (fault !== undefined) {
      fail(...fault);
    } else if (isList) {
      return bindList(type[0], node, path);
    } else if (unreadable !== undefined) {
      fail(path, 'type', unreadable.value, unreadable.problem!);
    } else if (isSingle) {
      if (children.size === 0) return bindSingle(type, fields, path, old, isOptional);
      fail(path, 'type', first?.value, 'This takes one value, and was given fields.');
    } else {
      if (first === undefined) return bindObject(type, node, path, old);
      fail(path, 'type', first.value, `This takes fields, and was given ${quote(textOf(first))}.`);
    }
    return old;
  };
  return bindValue;
}
