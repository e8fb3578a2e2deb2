import { MAX_DEPTH, MAX_FIELDS, MAX_KEYS, tagOf } from './field.js';
import type { Field, Request } from './field.js';

const isList = (value: unknown): boolean => /(Array|^Set|^FileList)$/.test(tagOf(value));

const isNested = (value: unknown): boolean => isList(value) || /^(Object|Map)$/.test(tagOf(value));

function leafOf(name: string, leaf: unknown): Field {
  const kind = tagOf(leaf);
  if (leaf === null) return { name };
  if (kind === 'File') return { name, value: leaf as File };
  const value = String((leaf as Date).toJSON?.() ?? leaf);
  const hasNoText = /Function|Error|Symbol/.test(kind) || value === `[object ${kind}]`;
  if (hasNoText) return { name, problem: `A value of type ${kind} cannot be read. Give text.` };
  return { name, value, kind: kind === 'Number' ? 'number' : 'text' };
}

/** One at a time, so that a vast list is not copied. A hole in an array is `undefined`. */
function* entriesOf(value: object): Iterable<[unknown, unknown]> {
  let index = 0;
  if (tagOf(value) === 'Map') yield* value as Map<unknown, unknown>;
  else if (isList(value)) for (const item of value as unknown[]) yield [index++, item];
  else for (const key of Object.keys(value)) yield [key, value[key as keyof object]];
}

export function readObject(object: object): Request {
  const fields: Field[] = [];
  let visits = 0;
  const isTooLarge = (): boolean => fields.length > MAX_FIELDS || visits > MAX_KEYS;

  // The limits end a cycle; the fields that pass them are reported when they are bound.
  function add(name: string, value: unknown, depth: number): void {
    if (value === undefined) return;
    if (depth > MAX_DEPTH) return void fields.push({ name });
    if (!isNested(value)) return void fields.push(leafOf(name, value));
    const hasItems = isList(value);
    if (hasItems) fields.push({ name, kind: 'select-multiple' });
    for (const [key, item] of entriesOf(value!)) {
      visits++;
      if (isTooLarge()) return;
      if (hasItems && !isNested(item))
        fields.push({ ...leafOf(name, item ?? null), hasIndex: true });
      else add(name === '' ? `${key}` : `${name}.${key}`, item, depth + 1);
    }
  }
  add('', object, 0);
  return { fields, isTooLarge: isTooLarge() };
}
