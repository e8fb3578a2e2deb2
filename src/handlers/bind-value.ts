/* Walks a declared type over the request's fields. It builds new values, and changes no old one. */
import { isText } from './converters.js';
import { instantiate, isSingleType } from './declared-type.js';
import type { Model } from './declared-type.js';
import { createNode, isIndex } from './field-tree.js';
import type { Fail, FieldNode } from './field-tree.js';
import { hasValue, isEnabled, MAX_FIELDS, textOf } from './field.js';
import type { Field, Request } from './field.js';
import { createItemFinder } from './list-items.js';
import type { Column } from './list-items.js';
import { quote } from './refuse.js';
import { readValues } from './single-value.js';
import { findDisabledChoices, findShownItem, ownValue } from './stored-items.js';
import { hasOnlyTicks, UNCOUNTED } from './ticked-rows.js';
import type { Type } from './types.js';

const MAX_INDEX = 10_000;
const REQUIRED = 'A value is required.';

interface Before {
  readonly old?: unknown;
  /** What a disabled control keeps. Unlike `old`, it is also set inside a list, which starts anew. */
  readonly stored?: unknown;
  readonly isOptional?: boolean;
  /** The lists that are declared beside it, where those are known. */
  readonly columns?: Column[];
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

  function bindList(itemType: Type, node: FieldNode, path: string, before: Before): unknown[] {
    const { old, stored: oldList = old, columns } = before;
    const stored: unknown[] = Array.isArray(oldList) ? oldList : [];
    const unindexed = findItems({ type: itemType, fields: node.fields }, columns);
    const hasLostRows = node.children.size + unindexed.length < stored.length;
    const list: unknown[] = [];

    /** Returns whether the item has taken its place. One with no index may be a disabled template. */
    function bindItem(index: number, item: FieldNode, mayBeTemplate: boolean): boolean {
      const isSameRow = !hasLostRows && !(mayBeTemplate && item.isDisabled === true);
      const kept =
        findShownItem(item, stored, index, locale) ?? (isSameRow ? stored[index] : undefined);
      if (item.isDisabled === true && kept === undefined) return !mayBeTemplate;
      list[index] =
        item.isDisabled === true
          ? kept
          : bindValue(itemType, item, `${path}[${index}]`, { stored: kept });
      return true;
    }

    let skipped = 0;
    for (const [key, child] of node.children) {
      const isTooHigh =
        +key > MAX_INDEX || (size += Math.max(+key - list.length, 0) || 0) > MAX_FIELDS;
      if (isIndex(key) && !isTooHigh) {
        const isUnnumbered = child.isUnnumbered === true;
        if (!bindItem(isUnnumbered ? +key - skipped : +key, child, isUnnumbered)) skipped++;
      } else if (child.isDisabled !== true) {
        const [code, why] = isIndex(key)
          ? (['limit', 'too high'] as const)
          : (['type', 'not'] as const);
        fail(
          `${path}[${key}]`,
          code,
          key,
          `${quote(key)} is ${why} an index. Number the items from 0.`,
        );
      }
    }
    let next = list.length;
    for (const fields of unindexed) {
      const item = { ...createNode(...fields), isDisabled: !fields.some(isEnabled) };
      if (bindItem(next, item, fields[0]!.role === undefined)) next++;
    }
    for (const item of findDisabledChoices(node.fields, stored)) {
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
    const columns = fields.flatMap(([key, fieldType]) =>
      Array.isArray(fieldType)
        ? { type: fieldType[0], fields: node?.children.get(key)?.fields ?? [] }
        : [],
    );
    for (const [key, fieldType, isOptional] of fields) {
      const before = {
        old: ownValue(object, key),
        stored: ownValue(stored, key),
        isOptional,
        columns,
      };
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
    const isUnpressed = type !== Boolean && node?.fields[0]?.kind === 'unpressed';
    if (isUnpressed) return bindValue(type, undefined, path, before);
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
    } else if (node.problem !== undefined) {
      fail(path, 'type', first?.value, node.problem);
    } else if (isList) {
      if (!hasOnlyTicks(type[0], node, request)) return bindList(type[0], node, path, before);
      fail(path, 'type', first?.value, UNCOUNTED);
    } else if (unreadable !== undefined) {
      fail(path, 'type', unreadable.value, unreadable.problem!);
    } else if (isSingle) {
      if (stored && fields[0]?.shownValue === `${stored}` && first === undefined) return stored;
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
