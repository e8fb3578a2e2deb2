import assert from 'node:assert/strict';
import fc from 'fast-check';
import { bind } from '../test-support/handlers.js';

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
const LANGUAGES = Intl.DateTimeFormat.supportedLocalesOf(
  LETTERS.flatMap((first) => LETTERS.map((second) => first + second)),
);
const REGIONAL = [
  'en-CA',
  'en-ZA',
  'en-AU',
  'fr-CA',
  'es-PA',
  'es-US',
  'zh-TW',
  'zh-HK',
  'ar-SA',
  'de-AT',
];
const locales = fc.constantFrom(...LANGUAGES, ...REGIONAL);
const seed = Number(process.env.SEED ?? 25);

/** Returns whether it was read. */
function readsBackOrRefuses(type, text, locale, expected) {
  const { value, errors } = bind({ x: type }, { x: text }, { locale });
  if (errors.length === 0) assert.deepEqual(value.x, expected, text);
  else assert.match(errors[0].message, /^".*" (is|does|has|could) .*\.$/s);
  return errors.length === 0;
}

describe('handlers: what Intl writes, in any locale and letter case,', function () {
  this.timeout(120_000);

  it('is read back as the same date, or refused with its cause', () => {
    const styles = fc.record(
      {
        dateStyle: fc.constantFrom('short', 'medium', 'long', 'full'),
        timeStyle: fc.constantFrom('short', 'medium', 'long'),
        hour12: fc.boolean(),
      },
      { requiredKeys: ['dateStyle'] },
    );
    const cases = fc.constantFrom('toString', 'toLocaleUpperCase', 'toLocaleLowerCase');
    const moments = fc.tuple(fc.nat(20_000), fc.nat(1439));
    let read = 0;
    const property = fc.property(
      locales,
      fc.option(styles),
      cases,
      moments,
      (locale, style, letterCase, [day, minute]) => {
        const date = new Date(1990, 0, day, 0, style?.timeStyle ? minute : 0);
        const text = new Intl.DateTimeFormat(locale, style ?? {}).format(date)[letterCase](locale);
        if (readsBackOrRefuses(Date, text, locale, date)) read++;
      },
    );
    const numRuns = Number(process.env.RUNS ?? 4000);
    fc.assert(property, { seed, numRuns });
    assert.ok(read > 0.6 * numRuns, `${read}`);
  });

  it('is read back as the same number, or refused with its cause', () => {
    const styles = fc.constantFrom(
      {},
      { signDisplay: 'always' },
      { minimumFractionDigits: 3 },
      { notation: 'compact' },
    );
    let read = 0;
    const property = fc.property(
      locales,
      styles,
      fc.integer(),
      fc.nat(3),
      (locale, style, digits, places) => {
        const number = digits / 10 ** places;
        const format = new Intl.NumberFormat(locale, { maximumFractionDigits: 12, ...style });
        if (readsBackOrRefuses(Number, format.format(number), locale, number)) read++;
      },
    );
    fc.assert(property, { seed, numRuns: 4000 });
    assert.ok(read > 3000, `${read}`);
  });
});
