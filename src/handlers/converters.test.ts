import assert from 'node:assert/strict';
import { bind, read } from '../test-support/handlers.js';
import { oneOf, text } from './index.js';

describe('handlers: text, answers, choices and files', () => {
  for (const [type, expected, ...texts] of [
    [String, 'a  b', ' a  b\n', '\ufeffa  b\u3000'],
    [Boolean, true, 'on', 'Yes', 'y', ' TRUE ', '1', '１', '\u200eyes'],
    [Boolean, false, 'off', 'No', 'N', 'FALSE', '0'],
  ]) {
    it(`reads ${JSON.stringify(texts)} as one ${type.name}`, () => {
      for (const one of texts) assert.deepEqual(read(type, one), expected);
    });
  }

  it('refuses an answer that is neither yes nor no', () => {
    assert.throws(() => read(Boolean, 'maybe'), /x: "maybe" is neither yes nor no/);
    assert.throws(() => read(Boolean, '2'), /neither/);
  });

  it('keeps outer spaces on request, and has the empty values of String', () => {
    const type = { a: text({ trim: false }), b: text(), c: [text({ trim: false })], d: text() };
    const { value } = bind(type, { a: ' a ', b: ' b ', c: ['  ', ''], d: '' });
    assert.deepEqual(value, { a: ' a ', b: 'b', c: ['  ', ''], d: '' });
  });

  it('reads a choice in any letter case that leaves no doubt, and lists the choices', () => {
    assert.equal(read(oneOf('asc', 'desc'), ' DESC '), 'desc');
    assert.equal(read(oneOf(10, 20), '２０'), 20);
    assert.equal(read(oneOf('mb', 'MB'), 'MB'), 'MB');
    assert.throws(
      () => read(oneOf('mb', 'MB'), 'Mb'),
      /"Mb" is not a choice. Use one of: mb, MB\./,
    );
  });

  it('gives a file itself, also where two have one name, and refuses text', () => {
    const [first, second] = [new File(['1'], 'a.txt'), new File(['2'], 'a.txt')];
    const data = new FormData();
    for (const file of [first, second]) data.append('files', file);
    data.append('none', new File([], ''));
    const { value } = bind({ files: [File], none: [File] }, data);
    assert.deepEqual([value.files.map(({ size }) => size), value.none], [[1, 1], []]);
    assert.deepEqual(bind({ none: [String] }, data).value, { none: [] });
    assert.deepEqual(bind({ files: File, none: File }, data).faults, [
      'files type',
      'none missing',
    ]);
    assert.equal(read(File, first), first);
    assert.throws(() => read(File, 'a.txt'), /"a.txt" is text/);
  });

  it("passes trimmed text alone to a converter, and takes its error's message", () => {
    const hex = { convert: (text) => (/^#/.test(text) ? text.slice(1) : assert.fail('Needs a #')) };
    assert.equal(read(hex, ' #fff '), 'fff');
    assert.throws(() => read(hex, 'fff'), { name: 'BindError', message: 'x: Needs a #' });
    assert.deepEqual(read({ convert: (...args) => args }, '1', 'de'), ['1']);
  });
});
