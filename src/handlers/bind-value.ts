/* Walks a declared type over the request's fields. It builds new values, and changes no old one. */
import { isText } from './converters.js';
import { instantiate, isSingleType } from './declared-type.js';
import type { Model } from './declared-type.js';
import { createNode } from './field-tree.js';
import type { Fail, FieldNode } from './field-tree.js';
import { hasValue, isEnabled, MAX_FIELDS, textOf } from './field.js';
import type { Field, Request } from './field.js';
import { createItemFinder } from './list-items.js';
import { quote } from './refuse.js';
import { readValues } from './single-value.js';
import type { Type } from './types.js';

const MAX_INDEX = 10_000;
const REQUIRED = 'A value is required.';
const FROM_ZERO = 'Number the items from 0.';

/** Not an inherited one: a field may be named `toString`. */
function ownValue(object: unknown, key: string): unknown {
  return Object.hasOwn(Object(object), key) ? (object as Model)[key] : undefined;
}

interface Before {
  readonly old?: unknown;
  /** What a disabled control keeps. Unlike `old`, it is also set inside a list, which starts anew. */
  readonly stored?: unknown;
  readonly isOptional?: boolean;
}

/** Returns `old` where the request does not speak, or is in error. */
export type BindValue = (
  type: Type,
  node: FieldNode | undefined,
  path: string,
  before: Before,
) => unknown;

export function createBindValue(request: Request, fail: Fail, locale?: string): BindValue {
  /** Gaps in lists count as fields, or a few short paths could make a vast object. */
  let size = request.fields.length;

  const findItems = createItemFinder(request.fields);

  /** A disabled control is not sent, so the item that it shows is taken from the old list. */
  function findDisabledItems(itemType: Type, fields: Field[], stored: unknown[]): unknown[] {
    const unsent = fields.filter(({ keepsPlace }) => keepsPlace !== true);
    const texts = new Set(unsent.flatMap(({ disabledValues = [] }) => disabledValues));
    const sent = new Set(fields.filter(hasValue).map(textOf));
    const isShown = (item: unknown): boolean => texts.has(`${item}`) && !sent.has(`${item}`);
    return isSingleType(itemType) && itemType !== Boolean ? stored.filter(isShown) : [];
  }

  function bindList(itemType: Type, node: FieldNode, path: string, stored: unknown[]): unknown[] {
    const list: unknown[] = [];

    function bindItem(index: number, item: FieldNode): void {
      const itemPath = `${path}[${index}]`;
      if (item.isDisabled !== true) {
        list[index] = bindValue(itemType, item, itemPath, { stored: stored[index] });
      } else if (index in stored) list[index] = stored[index];
    }

    for (const [key, child] of node.children) {
      const isIndex = !/\D|^0./.test(key);
      if (child.isDisabled === true) {
        if (isIndex) bindItem(+key, child);
      } else if (!isIndex) {
        fail(`${path}[${key}]`, 'type', key, `${quote(key)} is not an index. ${FROM_ZERO}`);
      } else if (+key > MAX_INDEX || (size += Math.max(+key - list.length, 0)) > MAX_FIELDS) {
        fail(`${path}[${key}]`, 'limit', key, `${quote(key)} is too high an index. ${FROM_ZERO}`);
      } else {
        bindItem(+key, child);
      }
    }
    const start = list.length;
    findItems(itemType, node.fields).forEach((fields, offset) => {
      bindItem(start + offset, { ...createNode(...fields), isDisabled: !fields.some(isEnabled) });
    });
    for (const item of findDisabledItems(itemType, node.fields, stored)) {
      list.splice(stored.indexOf(item), 0, item);
    }
    return list;
  }

  function bindObject(
    type: Type,
    node: FieldNode | undefined,
    path: string,
    { old, stored = old }: Before,
  ): Model {
    const [object, fields] = instantiate(type, old);
    Object.assign(object, old);
    for (const [key, fieldType, isOptional] of fields) {
      const before = { old: ownValue(object, key), stored: ownValue(stored, key), isOptional };
      const child = node?.children.get(key);
      const value = bindValue(fieldType, child, path ? `${path}.${key}` : key, before);
      if (value !== before.old) object[key] = value;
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

  const bindValue: BindValue = (type, node, path, before) => {
    const { old, stored = old, isOptional } = before;
    if (node?.isDisabled === true)
      return bindValue(type, undefined, path, { old: stored, isOptional });
    const isSingle = isSingleType(type);
    const isList = Array.isArray(type);
    if (node === undefined) {
      if (isOptional && old == null) return old;
      if (type === Boolean) return !request.omitsFalse && (old ?? false);
      if (isList) return (!request.omitsEmpty && old) || [];
      if (!isSingle) return bindObject(type, node, path, before);
      if (old == null) fail(path, 'missing', old, REQUIRED);
      return old;
    }

    const { children, fault } = node;
    const fields = node.fields.filter(isEnabled);
    const unreadable = fields.find(({ problem }) => problem !== undefined);
    const first = fields.find(hasValue);
    if (fault !== undefined) {
      fail(...fault);
    } else if (isList) {
      return bindList(type[0], node, path, Array.isArray(stored) ? stored : []);
    } else if (unreadable !== undefined) {
      fail(path, 'type', unreadable.value, unreadable.problem!);
    } else if (isSingle) {
      const hasFields = [...children.values()].some(({ isDisabled }) => isDisabled !== true);
      if (!hasFields) return bindSingle(type, fields, path, old, isOptional);
      fail(path, 'type', first?.value, 'This takes one value, and was given fields.');
    } else {
      if (first === undefined) return bindObject(type, node, path, before);
      fail(path, 'type', first.value, `This takes fields, and was given ${quote(textOf(first))}.`);
    }
    return old;
  };
  return bindValue;
}
