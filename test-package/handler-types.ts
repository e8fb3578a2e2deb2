/* Compiled, never run. Each `@ts-expect-error` line must not compile. */
import * as v from 'valibot';
import { z } from 'zod';
import {
  bindingResult,
  elapsed,
  handler,
  model,
  oneOf,
  param,
  parameter,
  paramMap,
  provided,
  signal,
  text,
} from '../src/handlers/index.js';
import type { FieldError, Resolver } from '../src/handlers/index.js';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : never;
/** Compiles only for exactly this type, so `any` does not pass. */
declare function is<Expected>(): <Actual>(value: Actual, same: Same<Actual, Expected>) => void;

class Prefs {
  size = 1;
  dark = false;
}
const shape = { title: String, tags: [String], 'due?': Date, rows: [{ qty: Number }] };
type Draft = { title: string; tags: string[]; rows: { qty: number }[]; due?: Date };

const save = handler(
  [model('draft', shape), bindingResult(), model('prefs', Prefs), signal(), elapsed(), paramMap()],
  (draft, result, prefs, signal, elapsed, fields) => {
    is<Draft>()(draft, true);
    is<FieldError[]>()(result.errors, true);
    is<Prefs>()(prefs, true);
    is<AbortSignal>()(signal, true);
    is<number>()(elapsed, true);
    is<URLSearchParams>()(fields, true);
    // @ts-expect-error The field is not declared.
    return draft.owner as string;
  },
);
is<string>()(save(), true);
setInterval(save, 5000);
addEventListener('input', save);

handler(
  [
    param('page', Number, { default: 1 }),
    param('since', Date, { optional: true }),
    param('ids', [Number]),
    param('id', { convert: (text: string) => BigInt(text) }),
    model('filter', { on: Boolean }, { optional: true }),
    model('checked', { on: Boolean }, { validate: z.object({}) }),
    model('also', { on: Boolean }, { validate: v.object({}) }),
  ],
  (page, since, ids, id, filter, checked) => {
    is<number>()(page, true);
    is<Date | undefined>()(since, true);
    is<number[]>()(ids, true);
    is<bigint>()(id, true);
    is<{ on: boolean } | undefined>()(filter, true);
    is<{ on: boolean }>()(checked, true);
  },
);

handler(
  [
    param('sort', oneOf('asc', 'desc')),
    model('post', { body: text({ trim: false }), photos: [File] }),
  ],
  (sort, post) => {
    is<'asc' | 'desc'>()(sort, true);
    is<{ body: string; photos: File[] }>()(post, true);
  },
  { locale: 'de' },
);

const resolver: Resolver = {
  supportsParameter: ({ kind }) => kind === 'user',
  resolveArgument: (_, { bind }) => is<{ id: number }>()(bind({ id: Number }).value, true),
};
handler(
  [provided(Event), provided(Number), parameter<{ id: number }>('user')],
  (event, time, user) => {
    is<Event | undefined>()(event, true);
    is<number | undefined>()(time, true);
    is<{ id: number }>()(user, true);
  },
  { resolvers: [resolver] },
);

// @ts-expect-error The argument is a number.
handler([param('page', Number)], (page: string) => page);
// @ts-expect-error The argument may be undefined.
handler([param('page', Number, { optional: true })], (page: number) => page);
// @ts-expect-error There is only one parameter.
handler([elapsed()], (ms: number, more: number) => ms + more);
// @ts-expect-error The default is not a number.
param('page', Number, { default: '1' });
// @ts-expect-error A value is no type.
model('draft', { title: 'text' });
// @ts-expect-error A function is no Standard Schema.
model('draft', shape, { validate: () => true });
