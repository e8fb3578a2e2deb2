import { MAX_DEPTH, MAX_FIELDS, tagOf } from './field.js';
import type { Field, Request } from './field.js';

/** Members that share their children can make endless paths, with no field at their ends. */
const MAX_VISITS = 4 * MAX_FIELDS;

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

export function readObject(object: object): Request {
  const fields: Field[] = [];
  let visits = 0;
  const isTooLarge = (): boolean => fields.length > MAX_FIELDS || visits > MAX_VISITS;

  // The limits end a cycle; the fields that pass them are reported when they are bound.
  function add(name: string, value: unknown, depth: number): void {
    if (value === undefined) return;
    if (depth > MAX_DEPTH) return void fields.push({ name });
    if (!isNested(value)) return void fields.push(leafOf(name, value));
    const hasItems = isList(value);
    if (hasItems) fields.push({ name, kind: 'select-multiple' });
    let nextIndex = 0;
    for (const [key, item] of entriesOf(value!)) {
      visits++;
      if (isTooLarge()) return;
      // A hole in an array is a gap, as `null` is.
      if (hasItems && Number(key) > nextIndex) add(name, null, depth);
      nextIndex = Number(key) + 1;
      if (hasItems && !isNested(item)) add(name, item ?? null, depth);
      else add(name === '' ? `${key}` : `${name}.${key}`, item, depth + 1);
    }
  }
  add('', object, 0);
  return { fields, isTooLarge: isTooLarge() };
}
