/* Every kind of request, read into one list of fields. */
import { fieldOf, MAX_FIELDS, tagOf } from './field.js';
import type { Field, Request } from './field.js';
import { readForm } from './form-request.js';
import { readObject } from './object-request.js';
import { refuse } from './refuse.js';

/** It starts as only an address does, or has a `?` before any field. */
const ADDRESS = /^([a-z][\w+.-]*:\/|\.{0,2}\/|#|[^=&?]*\?(?!=))/i;

/** Stops at the first that is too many, before a vast request can fill the memory. */
function readFields<Entry>(entries: Iterable<Entry>, read: (entry: Entry) => Field): Field[] {
  const fields: Field[] = [];
  for (const entry of entries) if (fields.push(read(entry)) > MAX_FIELDS) break;
  return fields;
}

const readEntries = (entries: Iterable<[string, string | File]>): Field[] =>
  readFields(entries, ([name, value]) => fieldOf(name, value));

/** A name with no value, as in `?debug`, acts like a ticked checkbox. */
function readQuery(text: string): Field[] {
  const query = ADDRESS.test(text) ? (/^[^?#]*\?([^#]*)/.exec(text)?.[1] ?? '') : text;
  return readFields(query.matchAll(/[^&]+/g), ([pair]) => {
    const [name, value] = [...new URLSearchParams(`?${pair}`)][0]!;
    return { name, value, kind: pair.includes('=') ? undefined : 'checkbox' };
  });
}

/** They turn `?debug` into `?debug=`. If they are the page's own, its address still tells which. */
function readSearchParams(params: URLSearchParams): Field[] {
  const given = readEntries(params);
  const own = readQuery((globalThis.location as Location | undefined)?.search ?? '');
  const isSame = ({ name, value }: Field, index: number): boolean =>
    name === given[index]!.name && value === given[index]!.value;
  return own.length === given.length && own.every(isSame) ? own : given;
}

export function readRequest(source: unknown, args: unknown[]): Request {
  const tag = tagOf(source);
  if (tag === 'HTMLFormElement') return { fields: readForm(source as HTMLFormElement, args) };
  if (tag === 'Object') return readObject(source as object);
  if (tag === 'FormData') {
    return { fields: readEntries(source as FormData), omitsFalse: true, omitsEmpty: true };
  }
  if (tag === 'URLSearchParams') {
    return { fields: readSearchParams(source as URLSearchParams), omitsFalse: true };
  }
  if (!/^(String|URL|(Worker)?Location)$/.test(tag)) {
    refuse(`The request must be a query, URL, form or plain object, not ${tag}.`);
  }
  return {
    fields: readQuery(tag === 'String' ? `${source}` : (source as URL).search),
    omitsFalse: true,
  };
}
