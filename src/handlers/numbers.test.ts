import assert from 'node:assert/strict';
import fc from 'fast-check';
import { bind, LOCALES, read } from '../test-support/handlers.js';

describe('handlers: numbers as people type them', () => {
  for (const [expected, ...texts] of [
    [1500, '1500', ' 1500\u00a0', '+1500', '１５００', '1.5e3', '1500.', '01500', '1,5E3'],
    [1500, '1,500.00', '1.500,00', '1 500', '1\u00a0500', '1\u202f500', "1'500", '1’500', '١٬٥٠٠'],
    [1_234_567, '1,234,567', '1.234.567', '1 234 567', '12,34,567'],
    [12.5, '12,50', '12.50', '12,5', '١٢٫٥', '۱۲٫۵', '१२.५'],
    [1234.567, '1234,567', '1,234.567', '1.234,567', '1 234.567', '1 234,567'],
    [1.5, '1.500'],
    [0.125, '0,125', ',125', '0.125'],
    [-0.5, '-.5', '−0.5', '－０．５', '–0.5', '‑0,5', '- 0.5', '\u200e-\u200e0.5'],
    [12, '\u200e12', '\u202a12\u202c', '12\u200b', '๑๒', '১২', '𝟏𝟐'],
  ]) {
    it(`reads ${JSON.stringify(texts)} as ${expected}`, () => {
      for (const text of texts) assert.equal(read(Number, text), expected, text);
    });
  }

  for (const [code, message, ...texts] of [
    ['missing', /required/, '', '  '],
    ['type', /could mean 1500 or 1\.5/, '1,500', '１，５００'],
    ['type', /not a number/, '0x10', '10²', '12px', 'Infinity', '.', ',', '-', '1_000', '5%', '$5'],
    ['type', /not a number/, '1-2', '1 2', '1,23,4', '1.2.3', '1,500,00', '0,123,456', '1,500 000'],
    ['type', /too large/, '9007199254740993', '1e999', '9,007,199,254,740,993'],
  ]) {
    it(`refuses ${JSON.stringify(texts)}, and says why`, () => {
      for (const x of texts) {
        const [error] = bind({ x: Number }, { x }).errors;
        assert.deepEqual([error?.path, error?.code, error?.value], ['x', code, x]);
        assert.match(error.message, message);
        if (code === 'type') assert.ok(error.message.startsWith(`"${x}" `), error.message);
      }
    });
  }

  it('lets the locale decide only what is ambiguous', () => {
    const readAll = (locale) =>
      ['1,500', '1.500', '1,5', '1.5'].map((x) => read(Number, x, locale));
    assert.deepEqual(readAll('en'), [1500, 1.5, 1.5, 1.5]);
    assert.deepEqual(readAll('de'), [1.5, 1500, 1.5, 1.5]);
    assert.throws(() => read(Number, '1.500', 'fr'), /could mean/);
    assert.throws(() => read(Number, '1,500', 'qqq'), /could mean/);
  });

  it('takes a number of a plain object as it is, in any locale', () => {
    assert.equal(read(Number, 1.125, 'de'), 1.125);
  });

  it('reads back what each locale writes, and with no locale never another value', () => {
    const numbers = fc
      .tuple(fc.integer(), fc.nat(4))
      .map(([whole, places]) => whole / 10 ** places);
    const property = fc.property(fc.constantFrom(...LOCALES), numbers, (locale, number) => {
      const x = number.toLocaleString(locale, { maximumFractionDigits: 4 });
      assert.equal(read(Number, x, locale), number, x);
      const { value, errors } = bind({ x: Number }, { x });
      if (errors.length > 0) assert.match(errors[0].message, /could mean/);
      // A lone point is a decimal one.
      else if (!/^\D*\d+\.\d{3}$/.test(x)) assert.equal(value.x, number, x);
    });
    fc.assert(property, { seed: 14, numRuns: 3000 });
  }).timeout(20_000);
});
