import assert from 'node:assert/strict';
import {
  BindError,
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
} from './index.js';

const all = (...args) => args;
const resolverFor = (kind, resolveArgument) => ({
  supportsParameter: (parameter) => parameter.kind === kind,
  resolveArgument,
});

describe('handler', () => {
  it("returns the function's result, and passes on `this`", () => {
    const target = {
      listener: handler([], function () {
        return this;
      }),
    };
    assert.equal(target.listener(), target);
  });

  it('reads every kind of request, anew at each call', () => {
    const data = new FormData();
    data.set('n', '1');
    const url = new URL('http://localhost/path?n=1#top');
    for (const request of [
      'n=1',
      '?n=1#top',
      'list.html?n=1',
      '/a=b/c?n=1',
      'moz-extension://a/b?n=1',
      url.href,
      url,
      url.searchParams,
      data,
      { n: 1 },
    ]) {
      assert.deepEqual(handler([param('n', Number)], all, { request })(), [1]);
    }
    let n = 0;
    const read = handler([param('n', Number), param('n', String)], all, {
      request: () => ({ n: ++n }),
    });
    assert.deepEqual([...read(), ...read()], [1, '1', 2, '2']);
  });

  it('refuses a request that it cannot read', () => {
    for (const request of [null, new Map(), () => undefined]) {
      assert.throws(handler([paramMap()], all, { request }), /request must be .* not [A-Z]/);
    }
  });

  it("gives the caller's arguments to `provided` alone, by type", () => {
    const event = new Event('input');
    const parameters = [Event, Number, Number, String].map((type) => provided(type));
    const resolvers = [{ supportsParameter: assert.fail }];
    const call = handler(parameters, all, { resolvers });
    assert.deepEqual(call(null, 0, event, 5), [event, 0, 5, undefined]);
    assert.throws(() => handler([param('n', Number)], all)(5), BindError);
  });

  it('uses a default, or undefined, for an absent or empty param', () => {
    const parameters = [
      param('page', Number, { default: 1 }),
      param('size', Number, { optional: true }),
      param('dark', Boolean, { default: true }),
      param('filter', { from: Date }, { optional: true }),
      param('range.ids[]', [Number]),
    ];
    const call = handler(parameters, all, { request: 'page=&range.ids=3&range.ids=4' });
    assert.deepEqual(call(), [1, undefined, true, undefined, [3, 4]]);
  });

  it('binds a param of an object type as a model', () => {
    const call = handler([param('f', { n: Number }), bindingResult()], all, { request: 'n=x' });
    assert.deepEqual(
      call()[1].errors.map(({ path }) => path),
      ['n'],
    );
  });

  it('gives paramMap every field, unconverted', () => {
    const [fields] = handler([paramMap()], all, { request: { a: [' 1', 2] } })();
    assert.deepEqual(fields.getAll('a'), [' 1', '2']);
  });

  it('throws a BindError, and does not run, unless a bindingResult follows that model', () => {
    const parameters = [model('a', { n: Number }), model('b', {}), bindingResult()];
    assert.throws(handler(parameters, assert.fail, { request: 'n=x' }), {
      name: 'BindError',
      errors: [
        {
          path: 'n',
          code: 'type',
          value: 'x',
          message: '"x" is not a number. Write one such as 1500 or 2.5.',
        },
      ],
    });
  });

  it('has a fresh model at each call, unless one is supplied', () => {
    const fresh = handler([model('a', {})], all);
    const kept = handler([model('a', {})], all, { model: new Map() });
    assert.notEqual(fresh()[0], fresh()[0]);
    assert.equal(kept()[0], kept()[0]);
  });

  it('measures the time since the last call, and aborts its signal', () => {
    const times = [100, 350];
    performance.now = () => times.shift();
    try {
      const call = handler([elapsed(), signal()], all);
      const [first, second] = [call(), call()];
      assert.deepEqual([first[0], second[0]], [0, 250]);
      assert.deepEqual([first[1].aborted, second[1].aborted], [true, false]);
    } finally {
      delete performance.now;
    }
  });

  it("asks the user's resolvers first, in order, and once for each parameter", () => {
    let questions = 0;
    const resolvers = [
      { supportsParameter: () => void questions++ },
      resolverFor('param', ({ name }) => `own ${name}`),
      resolverFor('param', assert.fail),
    ];
    const call = handler([param('q', String)], all, { resolvers });
    assert.deepEqual([call(), call(), questions], [['own q'], ['own q'], 1]);
  });

  it('gives a resolver the request, the model, the arguments and the binder', () => {
    const seen = resolverFor('seen', (_, { request, model, args, bind }) => [
      request.get('n'),
      [...model],
      args,
      bind({ n: String }),
    ]);
    const options = { request: 'n=2', resolvers: [seen] };
    assert.deepEqual(handler([model('a', { n: Number }), parameter('seen')], all, options)(9)[1], [
      '2',
      [
        ['a', { n: 2 }],
        ['bindingResult.a', { errors: [] }],
      ],
      [9],
      { value: { n: '2' }, errors: [] },
    ]);
  });

  it('names position, parameter and function when there is no resolver, or it fails', () => {
    const parameters = [elapsed(), parameter('user', 'owner')];
    assert.throws(
      () => handler(parameters, all),
      /No resolver for parameter 1 \(user "owner"\) of all/,
    );
    const cause = new Error('signed out');
    const resolvers = [resolverFor('user', () => assert.fail(cause))];
    assert.throws(handler(parameters, all, { resolvers }), {
      message: /parameter 1 \(user "owner"\) of all: .*signed out/,
      cause,
    });
  });

  for (const [mistake, message] of [
    [() => handler(all, all), /takes a list/],
    [() => handler([]), /a function/],
    [() => handler([signal], all), /No resolver for parameter 0/],
    [() => handler([param('n', Number), bindingResult()], all), /No model before parameter 1/],
    [() => param(Number), /name, then a type/],
    [() => param('n', 'number'), /number is not a type/],
    [() => model('n', Number), /shape or a class/],
    [() => model('n', {}, { validate: all }), /Standard Schema/],
    [() => provided('click'), /takes a class/],
    [() => handler([], all, { locale: 'de_DE' }), /language tag .* not "de_DE"/],
    [() => handler([], all, { locale: 7 }), /language tag .* not "7"/],
    [() => oneOf(['asc', 'desc']), /strings or numbers/],
    [() => text({ trim: 'no' }), /true or false/],
  ]) {
    it(`refuses a mistake at once: ${message.source}`, () => {
      assert.throws(mistake, { name: 'TypeError', message });
    });
  }
});
