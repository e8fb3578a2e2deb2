import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { bind } from '../test-support/handlers.js';
import { handler, paramMap } from './index.js';

const ORDER = { address: { city: String }, tags: [String], rows: [{ qty: Number }] };

describe('handlers: hostile and random requests', () => {
  describe('limits', () => {
    const tree = { 'next?': undefined, 'end?': String };
    tree['next?'] = tree;
    const codes = (type, request) => bind(type, request).errors.map(({ code }) => code);

    it('allow 32 levels', () => {
      assert.deepEqual(codes(tree, 'next.'.repeat(31) + 'end=1'), []);
      assert.deepEqual(codes(tree, 'next.'.repeat(32) + 'end=1'), ['limit']);
    });

    it('allow index 10,000, but not many lists of gaps', () => {
      assert.deepEqual(codes({ a: [Number] }, 'a[10000]=1'), []);
      assert.deepEqual(codes({ a: [Number] }, 'a[10001]=1'), ['limit']);
      const gaps = Array.from({ length: 11 }, (_, index) => `a[${index}][9999]=1`).join('&');
      assert.deepEqual(codes({ a: [[Number]] }, gaps), ['limit', 'limit']);
    });

    it('allow 100,000 fields', () => {
      assert.equal(bind({ a: [Number] }, 'a=1&'.repeat(100_000)).value.a.length, 100_000);
      assert.deepEqual(codes({ a: [Number] }, 'a=1&'.repeat(100_001)), ['limit']);
    }).timeout(20_000);

    for (const [what, request] of Object.entries({
      'a query of three million fields': `'a=1&'.repeat(3e6)`,
      'a list of five million items': `{ a: Array(5e6).fill(1) }`,
      'a path of thirty million keys': `'a.'.repeat(3e7)`,
      'many deep paths': `Array.from({ length: 1e5 }, (_, n) => 'a.' + n + '.b'.repeat(30)).join('&')`,
    })) {
      it(`end ${what} within a small heap`, () => {
        const script = `
          const { bind } = await import('${new URL('../test-support/handlers.ts', import.meta.url)}');
          console.log(bind({ a: [Number] }, ${request}).errors.map(({ code }) => code).join());`;
        const flags = ['--max-old-space-size=256', '--import=tsx', '--input-type=module'];
        const output = execFileSync(process.execPath, [...flags, '-e', script], { stdio: 'pipe' });
        assert.equal(`${output}`.trim(), 'limit');
      }).timeout(60_000);
    }

    it('give paramMap() an error, and not a part of the request', () => {
      const read = handler([paramMap()], () => {}, { request: { a: Array(100_001).fill(1) } });
      assert.throws(read, { name: 'BindError', message: /more than 100000 fields/ });
    }).timeout(20_000);

    it('hold for rows with no index, and after a prefix', () => {
      const rows = (count) => 'rows[][qty]=1&'.repeat(count);
      assert.deepEqual(codes({ rows: ORDER.rows }, rows(10_001)), []);
      assert.deepEqual(codes({ rows: ORDER.rows }, rows(10_002)), ['limit']);
      assert.deepEqual(codes({ a: [Number] }, `a${'[]'.repeat(100_000)}=1`), ['limit']);
      assert.deepEqual(codes(tree, `it${'.next'.repeat(32)}=1`), ['limit']);
    }).timeout(20_000);

    it('leave a very long value one short error', () => {
      for (const type of [Number, Date, Boolean]) {
        for (const piece of ['1', '1,', '1 ', ' 1.11', 'mar ']) {
          const { errors } = bind({ a: type }, { a: `${piece.repeat(200_000)}x` });
          assert.deepEqual(
            errors.map(({ message }) => message.length < 200),
            [true],
          );
        }
      }
    }).timeout(20_000);

    it('end a request that contains itself', () => {
      const cycle = {};
      cycle.next = cycle;
      assert.deepEqual(codes(tree, cycle), ['limit']);
    });
  });

  describe('for any request', () => {
    const TYPE = { ...ORDER, on: Boolean, due: Date, grid: [[Number]] };

    it('binds or gives listed errors, and touches no prototype', () => {
      const piece = fc.constantFrom(
        ...['__proto__', 'constructor', 'prototype', 'address', 'city', 'tags', 'rows', 'qty'],
        ...['grid', 'due', 'length', '.', '.', '[', ']', '[]', '[0]', '[-1]', '[99999]', 'x', ''],
      );
      const path = fc.oneof(
        fc.array(piece, { maxLength: 7 }).map((pieces) => pieces.join('')),
        fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join('.')),
        fc.string({ unit: 'grapheme' }),
      );
      const prototypes = () =>
        [Object, Array, Function, String].map((type) => Reflect.ownKeys(type.prototype));
      const before = prototypes();
      const property = fc.property(fc.array(fc.tuple(path, fc.string())), (fields) => {
        const { value, errors } = bind(TYPE, new URLSearchParams(fields));
        for (const { code } of errors) assert.match(code, /^(missing|type|limit)$/);
        assert.ok(Object.keys(value).every((key) => Object.hasOwn(TYPE, key)));
        assert.equal(Object.getPrototypeOf(value), Object.prototype);
        assert.deepEqual(prototypes(), before);
      });
      fc.assert(property, { seed: 5, numRuns: 1000 });
    }).timeout(20_000);

    it('binds an object back from its own fields', () => {
      const text = fc.string({ unit: 'grapheme' }).map((value) => value.trim());
      const number = fc.oneof(fc.maxSafeInteger(), fc.double({ min: 1e-9, max: 1e9, noNaN: true }));
      const record = (shape) => fc.record(shape, { noNullPrototype: true });
      const objects = record({
        address: record({ city: text }),
        tags: fc.array(text),
        rows: fc.array(record({ qty: number })),
        on: fc.boolean(),
        due: fc.date({
          min: new Date('0001-01-01'),
          max: new Date('9999-01-01'),
          noInvalidDate: true,
        }),
        grid: fc.array(fc.array(number, { minLength: 1 })),
      });
      const write = (value, path) =>
        typeof value !== 'object' || value instanceof Date
          ? [[path, value.toJSON?.() ?? String(value)]]
          : Object.entries(value).flatMap(([key, item]) =>
              write(item, Array.isArray(value) ? `${path}[${key}]` : path ? `${path}.${key}` : key),
            );
      const property = fc.property(objects, (object) => {
        for (const request of [String(new URLSearchParams(write(object, ''))), object]) {
          const { value, errors } = bind(TYPE, request);
          assert.deepEqual([value, errors], [object, []]);
        }
      });
      fc.assert(property, { seed: 5 });
    }).timeout(20_000);
  });
});
