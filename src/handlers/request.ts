/* Every kind of request, read into one list of fields. */
import { fieldOf, tagOf } from './field.js';
import type { Field, Request } from './field.js';
import { readForm } from './form-request.js';
import { readObject } from './object-request.js';
import { refuse } from './refuse.js';

/** A name with no value, as in `?debug`, acts like a ticked checkbox. */
function readQuery(address: string, hasLostBareNames: boolean): Field[] {
  // A whole address is taken for its query.
  const query = address.replace(/^[^=?#]*(\/[^?#]*|\?)|#.*/g, '');
  const pairs = query.split('&').filter(Boolean);
  return Array.from(new URLSearchParams(query), ([name, value], index) => {
    if (hasLostBareNames) return { name, value, kind: 'maybeBare' };
    return { name, value, kind: pairs[index]?.includes('=') ? undefined : 'checkbox' };
  });
}

export function readRequest(source: unknown, args: unknown[]): Request {
  const tag = tagOf(source);
  if (tag === 'HTMLFormElement') return { fields: readForm(source as HTMLFormElement, args) };
  if (tag === 'Object') return readObject(source as object);
  if (tag === 'FormData') {
    const fields = Array.from(source as FormData, ([name, value]) => fieldOf(name, value));
    return { fields, omitsFalse: true, omitsEmpty: true };
  }
  if (!/^String|URL|Location/.test(tag)) {
    refuse(`The request must be a query, URL, form or plain object, not ${tag}.`);
  }
  return { fields: readQuery(`${source}`, tag === 'URLSearchParams'), omitsFalse: true };
}
