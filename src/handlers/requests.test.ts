import assert from 'node:assert/strict';
import { handler, param, paramMap, text } from './index.js';
import { bind } from '../test-support/handlers.js';

function bound(type, request, options?) {
  const { value, errors } = bind(type, request, options);
  assert.deepEqual(errors, []);
  return value;
}

describe('handlers: requests as servers and scripts write them', () => {
  const USER = { name: String, admin: Boolean };

  it("binds fields that start with the model's name", () => {
    for (const request of [
      'it[name]=Ada&it[admin]=1&token=x',
      'it.name=Ada&it.admin=1',
      'name=Ada&it[name]=other&it[admin]=1',
      { it: { name: 'Ada', admin: true } },
    ]) {
      assert.deepEqual(bound(USER, request, { optional: true }), { name: 'Ada', admin: true });
    }
    assert.equal(bound(USER, 'other[name]=Ada', { optional: true }), undefined);
  });

  describe('a field that is named as a password', () => {
    const TYPED = ' Ｐa\u0301ss\u00a0+1\t ';
    function requestsOf(name, value) {
      const query = new URLSearchParams({ [name]: value });
      const data = new FormData();
      data.set(name, value);
      return [data, query, `?${query}`, new URL(`http://localhost/?${query}`), { [name]: value }];
    }
    const readAll = (name, type, value = TYPED) =>
      requestsOf(name, value).map((request) =>
        handler([param(name, type)], (result) => result, { request })(),
      );

    it('is as typed, from every kind of request', () => {
      for (const name of [
        ...['password', 'PASSWORD', 'newpassword', 'password2', 'passwordConfirmation', 'passwd'],
        ...['user[password]', 'user.current_password', 'plainPassword[first]', 'passwords[0]'],
        ...['pass', 'user_pass', 'pass1', 'newPass', 'pwd', 'j_pw', 'psw', 'passphrase'],
        ...['passcode', 'clientSecret', 'PIN', 'Passwort', 'mot_de_passe', 'contraseña'],
      ]) {
        for (const type of [String, text(), { convert: (value) => value }])
          assert.deepEqual(readAll(name, type), Array(5).fill(TYPED), name);
      }
    });

    it('is as typed in a model and in a list, and when it is all spaces', () => {
      const user = { name: ' Ada ', password: '  ', oldPasswords: [' a ', 'a'] };
      const type = { name: String, 'password?': String, oldPasswords: [String] };
      assert.deepEqual(bound(type, { it: user }), { ...user, name: 'Ada' });
    });

    it('is told from names that only look like one', () => {
      for (const name of ['passenger', 'compass', 'secretary', 'shipping', 'reset_password[email]'])
        assert.deepEqual(readAll(name, String, ' a '), Array(5).fill('a'), name);
    });

    it('is trimmed if its type says so, or is no text', () => {
      assert.deepEqual(readAll('password', text({ trim: true }), ' a '), Array(5).fill('a'));
      assert.deepEqual(bound({ 'pass?': Number }, { pass: ' ' }), {});
    });
  });

  it("tells a field that has the model's name from the prefix", () => {
    assert.deepEqual(bound({ it: USER, 'name?': String }, 'it[name]=a'), {
      it: { name: 'a', admin: false },
    });
    assert.deepEqual(bound({ it: String, n: Number }, 'it[it]=a&it[n]=1'), { it: 'a', n: 1 });
    assert.deepEqual(bound({ it: String }, 'it=a'), { it: 'a' });
  });

  it('takes a name with no value for true', () => {
    const url = new URL('http://localhost/?a=1&&debug#top');
    for (const request of ['?debug', 'debug', url]) {
      assert.deepEqual(bound({ debug: Boolean }, request), { debug: true });
    }
    assert.deepEqual(bound({ 'any?': Boolean }, new URLSearchParams('any=')), {});
    assert.deepEqual(bind({ debug: Boolean, n: Number }, 'debug=&n').faults, [
      'debug missing',
      'n missing',
    ]);
  });

  it("takes an empty value of URLSearchParams for a bare name only if the page's address has one", () => {
    const type = { debug: Boolean, 'trace?': Boolean, 'any?': Boolean };
    globalThis.location = new URL('http://localhost/?debug&trace&any=');
    try {
      const params = new URLSearchParams(location.search);
      assert.deepEqual(bound(type, params), { debug: true, trace: true });
      assert.deepEqual(bind(type, new URLSearchParams('debug=')).faults, ['debug missing']);
    } finally {
      delete globalThis.location;
    }
  });

  it('tells a query from an address', () => {
    const fieldsOf = (request) => handler([paramMap()], Object.fromEntries, { request })();
    for (const query of ['a/b=1&page=2', 'a/b&q=why?', 'color=#fff&page=2', 'ok?=1&page=2']) {
      assert.deepEqual(fieldsOf(query), Object.fromEntries(new URLSearchParams(query)), query);
    }
    for (const path of [
      '',
      'list',
      'a/b',
      '/a=b',
      '../a',
      '//localhost',
      'http://localhost/a;b=c',
    ]) {
      assert.deepEqual(fieldsOf(`${path}?page=2#top`), { page: '2' }, path);
    }
    for (const address of ['/a=b', 'http://localhost/#a?b=1', new URL('about:blank')]) {
      assert.deepEqual(fieldsOf(address), {});
    }
  });

  it('takes yes and no together only for a ticked box and its hidden field', () => {
    for (const query of ['ok=0&ok=1', 'ok=true&ok=false']) {
      assert.deepEqual(bound({ ok: Boolean }, query), { ok: true });
    }
    assert.match(bind({ ok: Boolean }, 'ok=1&ok=0').errors[0]?.message, /several values/);
  });

  it('moves no value of an array, or of a list beside one that is numbered or not declared', () => {
    for (const [request, ...gaps] of [
      ['name[0]=a&qty[]=1&name[1]=b&qty[]=&name[2]=c&qty[]=5', 1],
      ['name[0]=&name[1]=b&name[2]=c&qty[]=&qty[]=1&qty[]=5', 0],
      ['qty[]=1&qty[]=&qty[]=5&done[2]=on', 1],
      ['r.0.id=a&qty[]=&r.1.id=b&qty[]=1&r.2.id=c&qty[]=5', 0],
      ['qty[]=1&qty[]=&qty[]=5&other[]=a&other[]=b&other[]=c', 1],
      [{ qty: [1, null, 5] }, 1],
      [{ qty: ['', undefined, 5] }, 0, 1],
      [{ qty: Object.assign([], { 2: 5 }) }, 0, 1],
    ]) {
      const { value, faults } = bind({ name: [String], qty: [Number] }, request);
      assert.deepEqual([value.qty[2], faults], [5, gaps.map((gap) => `qty[${gap}] missing`)]);
    }
    assert.deepEqual(bound({ a: [Number] }, 'a[]=1&a[]=&a[]=5&ok=0&ok=1'), { a: [1, 5] });
    assert.deepEqual(bound({ a: [Number] }, 'a[]=&a[]=5&r[0].id=1&r[1].id=2'), { a: [5] });
  });

  it('puts each ticked box in its own row, or says that it cannot tell', () => {
    const type = { r: [{ a: Boolean, b: Boolean, 'n?': Number }] };
    for (const order of ['abn', 'anb', 'nab']) {
      for (let ticks = 0; ticks < 64; ticks++) {
        const isTicked = (bit) => Boolean((ticks >> bit) & 1);
        const rows = [0, 1, 2].map((n) => ({ a: isTicked(n), b: isTicked(n + 3), n: n + 2 }));
        const data = new FormData();
        for (const row of rows) {
          for (const key of order) if (row[key] !== false) data.append(`r[][${key}]`, row[key]);
        }
        const { value, errors } = bind(type, data);
        for (const { message } of errors) assert.match(message, /either of two rows/);
        const isOrderShown = order === 'nab' && rows[2].a && rows[2].b;
        if (errors.length > 0 && !isOrderShown && ticks !== 0) continue;
        assert.deepEqual([value.r, errors], [rows, []], `${new URLSearchParams(data)}`);
      }
    }
  });

  it('cannot count rows that have only ticked boxes, and says so', () => {
    const formData = (query) => {
      const data = new FormData();
      for (const entry of new URLSearchParams(query)) data.append(...entry);
      return data;
    };
    const rows = { r: [{ a: Boolean, b: Boolean }] };
    for (const [type, request] of [
      [rows, formData('r[][a]=1&r[][b]=1')],
      [rows, 'r[][b]=on'],
      [{ r: [Boolean] }, formData('r[]=yes')],
      [{ r: [Boolean] }, 'r[]=on&r[]=on'],
    ]) {
      const { faults, errors } = bind(type, request);
      assert.deepEqual(faults, ['r type']);
      assert.match(errors[0].message, /Number the rows/);
    }
    assert.deepEqual(bound({ r: [Boolean] }, 'r[]=true&r[]=true'), { r: [true, true] });
    assert.deepEqual(bound({ r: [Boolean] }, formData('r[]=1&r[]=0')), { r: [true, false] });
    assert.deepEqual(bound({ r: [Boolean] }, { r: ['on'] }), { r: [true] });
    assert.equal(bound(rows, formData('r[1][a]=on')).r[1].a, true);
    assert.equal(bound(rows, formData('r[][id]=1&r[][a]=on')).r[0].a, true);
  });

  it('makes no row of the hidden 0 before a ticked box, and minds no key that is not declared', () => {
    const type = { r: [{ ok: Boolean, 'n?': Number }] };
    assert.deepEqual(bind(type, 'r[][ok]=0&r[][ok]=1&r[][n]=1').faults, ['r[1].ok type']);
    assert.equal(bound(type, 'r[][ok]=0&r[][ok]=1').r.length, 2);
    assert.equal(bound(type, 'r[][n]=1&r[][other]=on&r[][n]=2').r.length, 2);
  });

  it('names a gap that would move a value to another row', () => {
    const type = { qty: [Number], name: [String] };
    for (const [request, gap] of [
      ['qty[]=1&qty[]=&qty[]=3&name[]=a&name[]=b&name[]=c', 1],
      ['qty[]=&qty[]=2&qty[]=3&name[]=a&name[]=b&name[]=c', 0],
      ['qty=1&name=a&qty=&name=&qty=3&name=c', 1],
      ['qty[]=&qty[]=2&qty[]=3&name[]=&name[]=20&name[]=30', 0],
      ['qty=1&qty=&qty=3&name[]=a&name[]=b&name[]=c', 1],
      [{ qty: [1, null, 3], name: ['a', 'b', 'c'] }, 1],
      [{ qty: Object.assign([1], { 2: 3 }), name: ['a', 'b', 'c'] }, 1],
    ]) {
      const { value, faults } = bind(type, request);
      assert.deepEqual([value.qty[2], faults], [3, [`qty[${gap}] missing`]]);
    }
    assert.deepEqual(bound({ ids: [Number] }, 'ids[]=&ids[]=4&tags[]=&tags[]=red'), { ids: [4] });
    assert.deepEqual(bound(type, 'qty[]=1&qty[]=&name[]=a&name[]=b').qty, [1]);
    assert.deepEqual(bound({ a: [Number], b: [Number] }, 'a[]=&a[]=1&b[]=&b[]=2'), {
      a: [1],
      b: [2],
    });
  });

  it('gives up on an object whose members share their children', () => {
    let shared = {};
    for (let level = 0; level < 30; level++) shared = { a: shared, b: shared };
    assert.deepEqual(bind({ 'x?': String }, shared).faults, [' limit']);
  });

  it('leaves empty fields out of a list, unless it holds text or they have an index', () => {
    assert.deepEqual(bound({ ids: [Number] }, 'ids[]=&ids[]=4'), { ids: [4] });
    assert.deepEqual(bound({ days: [Date] }, 'days[]='), { days: [] });
    assert.deepEqual(bound({ tags: [String] }, 'tags=a&tags='), { tags: ['a', ''] });
    assert.deepEqual(bind({ ids: [Number] }, 'ids[0]=&ids[1]=4').faults, ['ids[0] missing']);
  });

  it('starts a row where a key repeats', () => {
    const type = {
      rows: [{ name: String, 'qty?': Number, tags: [String], parts: [{ n: Number }] }],
    };
    const query = [
      'rows[][name]=a&rows[][tags][]=x&rows[][tags][]=y&rows[][parts][][n]=1&rows[][parts][][n]=2',
      'rows[][name]=b&rows[].qty=3&rows[][parts][][n]=4',
    ].join('&');
    assert.deepEqual(bound(type, query).rows, [
      { name: 'a', tags: ['x', 'y'], parts: [{ n: 1 }, { n: 2 }] },
      { name: 'b', qty: 3, tags: [], parts: [{ n: 4 }] },
    ]);
    assert.deepEqual(bind(type, 'rows[][name]=a&rows[][name]=b&rows[][qty]=x').faults, [
      'rows[1].qty type',
    ]);
  });

  it('keeps rows apart that start with a list, or follow numbered ones', () => {
    const type = { rows: [{ tags: [String], name: String }] };
    const query = 'rows[0][name]=a&rows[][tags][]=x&rows[][name]=b&rows[][tags][]=y&rows[][name]=c';
    assert.deepEqual(
      bound(type, query).rows.map(({ name, tags }) => name + tags),
      ['a', 'bx', 'cy'],
    );
  });

  it('reads a Set, a Map, a Date, a typed array and a URL for what they are', () => {
    const type = {
      a: [Number],
      b: { n: Number },
      c: Date,
      d: [Number],
      e: String,
      f: [{ n: Number }],
    };
    const request = {
      ...{ a: new Set([1, 2]), b: new Map([['n', 3]]), c: new Date(5), d: new Uint8Array([6]) },
      ...{ e: new URL('http://localhost/'), f: new Set([{ n: 7 }]) },
    };
    assert.deepEqual(bound(type, request), {
      ...{ a: [1, 2], b: { n: 3 }, c: new Date(5), d: [6] },
      ...{ e: 'http://localhost/', f: [{ n: 7 }] },
    });
  });

  it('refuses by name a value that has no text, if it is declared', () => {
    for (const [name, x] of Object.entries({
      Promise: Promise.resolve(),
      Blob: new Blob(),
      ArrayBuffer: new ArrayBuffer(1),
      Function: bind,
      Error: new Error('x'),
      Symbol: Symbol('x'),
    })) {
      for (const type of [String, [String], { 'n?': Number }]) {
        assert.match(bind({ x: type }, { x }).errors[0].message, new RegExp(`type ${name} `));
      }
      assert.deepEqual(bound({}, { x }), {});
    }
  });
});
