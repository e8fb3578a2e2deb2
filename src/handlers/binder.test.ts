import assert from 'node:assert/strict';
import * as v from 'valibot';
import { z } from 'zod';
import { bind } from '../test-support/handlers.js';
import { model } from './index.js';

const ORDER = { address: { city: String }, tags: [String], rows: [{ qty: Number }] };

describe('handlers: the binder', () => {
  it('reads every kind of path, and sets only declared fields', () => {
    const expected = {
      address: { city: 'Łódź' },
      tags: ['a', 'b'],
      rows: [{ qty: 1 }, { qty: 2 }],
    };
    for (const query of [
      'address.city=Łódź&tags=a&tags=b&rows[0].qty=1&rows[1].qty=2&admin=1&address.zip=9&bad[=1',
      'address[city]=Łódź&tags[]=a&tags[]=b&rows[1][qty]=2&rows.0.qty=1',
    ]) {
      const { value, errors } = bind(ORDER, query);
      assert.deepEqual([value, errors], [expected, []]);
    }
  });

  it("keeps an item's index, and leaves the gap empty", () => {
    const { rows } = bind({ rows: [{ qty: Number }] }, 'rows[3].qty=2').value;
    assert.deepEqual(Object.entries(rows), [['3', { qty: 2 }]]);
  });

  it("takes a class's fields and their types from its defaults", () => {
    class Size {
      width = 1;
    }
    class Prefs {
      name = 'anon';
      count = 3;
      scores = [0];
      size = new Size();
      view = { since: new Date(0) };
      note = null;
      save = () => {};
    }
    const query = 'count=4&scores=7&size.width=2&view.since=2026-01-01T00:00Z&note=hi&save=1';
    const { value, errors } = bind(Prefs, query);
    assert.ok(value instanceof Prefs && value.size instanceof Size);
    assert.deepEqual(
      [value.name, value.count, value.scores, value.size.width, value.view.since, value.note],
      ['anon', 4, [7], 2, new Date('2026-01-01T00:00Z'), 'hi'],
    );
    assert.deepEqual([typeof value.save, errors], ['function', []]);
  });

  it('takes an empty default list for text, and skips undefined in a plain object', () => {
    class Note {
      tags = [];
      convert = 'kept';
      done = false;
    }
    const { value } = bind(Note, { tags: [1], convert: undefined });
    assert.deepEqual({ ...value }, { tags: ['1'], convert: 'kept', done: false });
  });

  it('keeps the types and the class of a default that was made with arguments', () => {
    class Point {
      constructor(x) {
        this.x = x;
      }
    }
    class Marker {
      at = new Point(0);
    }
    assert.deepEqual(bind(Marker, 'at.x=5').value.at, new Point(5));
  });

  it('takes null in a plain object for an empty field, and a file for its name', () => {
    const request = { tags: null, due: null, file: new File([], 'a.txt') };
    const { value, errors } = bind({ tags: [String], 'due?': Date, file: String }, request);
    assert.deepEqual([value, errors], [{ tags: [], file: 'a.txt' }, []]);
  });

  it('collects every error with its path', () => {
    const type = { ...ORDER, a: Number, b: Number, c: Number, d: String, valueOf: String };
    const query = 'address=x&tags[x]=1&rows[0].qty=x&a=&b=1&b=2&c.x=1&d[=1';
    assert.deepEqual(bind(type, query).faults, [
      ...['address type', 'tags[x] type', 'rows[0].qty type', 'a missing', 'b type', 'c type'],
      ...['d[ type', 'valueOf missing'],
    ]);
  });

  it('lets a field with a question mark be absent, or be cleared', () => {
    const type = { 'due?': Date, 'size?': { width: Number } };
    assert.deepEqual(bind(type, '').value, {});
    assert.deepEqual(bind(type, 'due=', { target: { due: new Date() } }).value, { due: undefined });
  });

  it('takes a box that a query leaves out as unticked, and a hidden 0 beside it as ticked', () => {
    const bindBox = (request) => bind({ on: Boolean }, request, { target: { on: true } }).value.on;
    assert.deepEqual(['', new FormData(), 'on=0&on=1', {}].map(bindBox), [
      false,
      false,
      true,
      true,
    ]);
  });

  it('empties a list that FormData leaves out, and keeps one that a query does', () => {
    const bindList = (request) => bind({ a: [String] }, request, { target: { a: ['x'] } }).value.a;
    assert.deepEqual([new FormData(), { a: [] }, ''].map(bindList), [[], [], ['x']]);
  });

  describe('with an object of its own in the model', () => {
    const existing = () => ({
      id: 7,
      address: { city: 'Oslo', zip: 1 },
      tags: ['x', 'y'],
      rows: [],
    });

    it('changes it in place, and replaces a bound list', () => {
      const target = existing();
      const { address } = target;
      assert.equal(bind(ORDER, 'address.city=Rome&tags=z', { target }).value, target);
      assert.equal(target.address, address);
      assert.deepEqual(target, { ...existing(), address: { city: 'Rome', zip: 1 }, tags: ['z'] });
    });

    it('leaves it as it was when binding or validation fails', () => {
      const target = existing();
      const validate = z.object({ tags: z.array(z.string()).min(2) });
      assert.equal(bind(ORDER, 'address.city=Rome&rows[0].qty=x', { target }).errors.length, 1);
      assert.equal(bind(ORDER, 'address.city=Rome&tags=z', { target, validate }).errors.length, 1);
      assert.deepEqual(target, existing());
    });

    it('only validates it when bind is false', () => {
      const validate = z.object({ id: z.number().max(5) });
      const { value, faults } = bind(ORDER, 'tags=z', {
        target: existing(),
        validate,
        bind: false,
      });
      assert.deepEqual([value, faults], [existing(), ['id invalid']]);
    });
  });

  for (const [library, validate] of Object.entries({
    Zod: z.object({
      address: z.object({ city: z.string().min(2, 'short') }),
      rows: z.array(z.object({ qty: z.number().min(1, 'low') })),
    }),
    Valibot: v.object({
      address: v.object({ city: v.pipe(v.string(), v.minLength(2, 'short')) }),
      rows: v.array(v.object({ qty: v.pipe(v.number(), v.minValue(1, 'low')) })),
    }),
  })) {
    it(`maps ${library}'s issues to our paths, and does not repeat a binding error`, () => {
      const query = 'address.city=x&rows[0].qty=x&rows[1].qty=0';
      assert.deepEqual(bind(ORDER, query, { validate }).errors, [
        {
          path: 'rows[0].qty',
          code: 'type',
          value: 'x',
          message: '"x" is not a number. Write one such as 1500 or 2.5.',
        },
        { path: 'address.city', code: 'invalid', value: 'x', message: 'short' },
        { path: 'rows[1].qty', code: 'invalid', value: 0, message: 'low' },
      ]);
    });
  }

  it('refuses an asynchronous validator', () => {
    for (const validate of [z.object({}).refine(async () => true), v.objectAsync({})]) {
      assert.throws(() => bind({}, '', { validate }), {
        name: 'TypeError',
        message: /asynchronous/,
      });
    }
  });

  it('refuses a type that names a way to a prototype', () => {
    assert.throws(() => model('it', { constructor: String }), /cannot be named constructor/);
  });
});
