import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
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

  it('refuses 1.500 with no locale where the language groups by points', () => {
    const script = `
      const { bind } = await import('${new URL('../test-support/handlers.ts', import.meta.url)}');
      const results = ['1.500', '1,500', '1.5', '0.125', '1.1250', 1.125].map((x) => bind({ x: Number }, { x }));
      console.log(JSON.stringify(results.map(({ value, errors }) => errors[0]?.message ?? value.x)));`;
    const output = execFileSync(
      process.execPath,
      ['--import=tsx', '--input-type=module', '-e', script],
      {
        env: { ...process.env, LC_ALL: 'de_DE.UTF-8' },
      },
    );
    assert.deepEqual(JSON.parse(`${output}`), [
      '"1.500" could mean 1.5 or 1500. Write one of those.',
      '"1,500" could mean 1500 or 1.5. Write one of those.',
      ...[1.5, 0.125, 1.125, 1.125],
    ]);
  }).timeout(60_000);

  it('refuses what a number input and the locale would read differently, if it could be from either', () => {
    const data = new FormData();
    data.set('x', '1.125');
    for (const request of [data, 'x=1.125']) {
      const [error] = bind({ x: Number }, request, { locale: 'de' }).errors;
      assert.equal(error?.message, '"1.125" could mean 1125 or 1.1250. Write one of those.');
    }
    const { value } = bind({ x: [Number] }, 'x=1,125&x=1.125,5&x=1.1250', { locale: 'de' });
    assert.deepEqual(value.x, [1.125, 1125.5, 1.125]);
  });

  it('reads numbers in the POSIX locale, which has no groups', () => {
    assert.equal(read(Number, '1.5', 'en-US-posix'), 1.5);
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
