import { MAX_DEPTH, MAX_FIELDS, tagOf } from './field.js';
import type { Field } from './field.js';

const isList = (value: unknown): boolean => /(Array|^Set|^FileList)$/.test(tagOf(value));

const isNested = (value: unknown): boolean => isList(value) || /^(Object|Map)$/.test(tagOf(value));

function leafOf(name: string, leaf: unknown): Field {
  const kind = tagOf(leaf);
  if (leaf === null) return { name };
  if (kind === 'File') return { name, value: leaf as File };
  const value = String((leaf as Date).toJSON?.() ?? leaf);
  const hasNoText = /Function|Error|Symbol/.test(kind) || value === `[object ${kind}]`;
  if (hasNoText) return { name, problem: `A value of type ${kind} cannot be read. Give text.` };
  return { name, value, kind: kind === 'Number' ? 'number' : undefined };
}

function entriesOf(value: object): Iterable<[unknown, unknown]> {
  if (tagOf(value) === 'Map') return value as Map<unknown, unknown>;
  return Object.entries(tagOf(value) === 'Set' ? [...(value as Set<unknown>)] : value);
}

export function readObject(object: object): Field[] {
  const fields: Field[] = [];
  // The limits end a cycle; the fields that pass them are reported when they are bound.
  function add(name: string, value: unknown, depth: number): void {
    if (value === undefined || fields.length > MAX_FIELDS) return;
    if (depth > MAX_DEPTH) return void fields.push({ name });
    if (!isNested(value)) return void fields.push(leafOf(name, value));
    const hasItems = isList(value);
    if (hasItems) fields.push({ name, kind: 'select-multiple' });
    for (const [key, item] of entriesOf(value!)) {
      if (hasItems && !isNested(item)) add(name, item, depth);
      else add(name === '' ? `${key}` : `${name}.${key}`, item, depth + 1);
    }
  }
  add('', object, 0);
  return fields;
}
