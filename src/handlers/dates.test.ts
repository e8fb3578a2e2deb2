import assert from 'node:assert/strict';
import fc from 'fast-check';
import { bind, LOCALES, read } from '../test-support/handlers.js';

describe('handlers: dates as people type them', () => {
  const zone = process.env.TZ;
  before(() => (process.env.TZ = 'America/New_York'));
  after(() => (zone ? (process.env.TZ = zone) : delete process.env.TZ));

  for (const [expected, ...texts] of [
    [
      '2026-03-04T00:00',
      '2026-03-04',
      '２０２６－０３－０４',
      '2026-03-04 00:00',
      '2026-3-4',
      '2026/03/04',
    ],
    [
      '2026-03-04T00:00',
      '2026.3.4',
      '2026–03–04',
      '2026年3月4日',
      '\u200e2026-03-04',
      '٢٠٢٦-٠٣-٠٤',
    ],
    ['2026-03-04T00:00', '4 March 2026', 'March 4, 2026', '4-Mar-2026', 'MAR. 4 2026', '4mar2026'],
    ['2026-03-04T00:00', 'the 4th of March, 2026', 'Wednesday, March 4th 2026', '2026 Mar 4'],
    ['2026-03-13T00:00', '13/03/2026', '3/13/2026', '13.3.2026', '13-03-2026'],
    ['2026-04-04T00:00', '04/04/2026'],
    ['2026-03-04T00:00', '20260304', '2026-03-04 (Wed)'],
    [
      '2026-03-04T20:00Z',
      '2026-03-04 3:00 PM UTC-05:00',
      '2026-03-04T15:00-05:00',
      '20260304T200000Z',
      '20260304T2100+0100',
    ],
    ['2026-09-01T00:00', '2026-09', '9/2026', 'Sept 2026', 'September 2026', '1st Sep 2026'],
    ['2025-12-29T00:00', '2026-W01'],
    ['2026-12-28T00:00', '2026-W53', '2026w53'],
    [
      '2026-03-04T09:30',
      '2026-03-04 9:30',
      '4 March 2026 at 9:30 a.m.',
      '9:30 4 March 2026',
      '9:30 2026-03-04',
      '9:30 4-Mar-2026',
    ],
    ['2026-03-04T14:30', 'Mar 4, 2026, 2:30\u202fPM', '2026-03-04 14.30', '2026-03-04 14h30'],
    ['2026-03-04T15:00', '4 March 2026 3pm', '3pm 2026 Mar 4', '2026-03-04, 3 PM'],
    ['2026-03-04T00:15', '2026-03-04 12:15 am'],
    ['2026-03-04T12:15', '2026-03-04 12:15pm'],
    [
      '2026-03-04T13:30Z',
      '2026-03-04T14:30+01',
      '2026-03-04t13:30:00z',
      '2026-03-04 13:30 UTC',
      'Mar 4 2026 8:30:00 AM -05:00',
    ],
    ['2026-03-04T13:30Z', 'Wed, 04 Mar 2026 13:30:00 GMT', 'Wed, 4 Mar 2026 08:30:00 -0500'],
    ['2026-03-04T13:30Z', 'Wed Mar 04 2026 14:30:00 GMT+0100 (Central European Standard Time)'],
    ['2026-07-01T08:30:01.5Z', '2026-07-01T10:30:01.5+0200', '2026-07-01T10:30:01,500+02:00'],
    ['2024-02-29T02:00Z', '2024-02-29 00:00 -0200', '20240229T0000-02'],
    ['2026-03-04T13:30Z', '4 Mar 2026 08:30 -0500 (EST)', '2026-03-04 14:30 +01 (Europe/Oslo)'],
    ['2026-03-04T13:30Z', 'Wed Mar 04 2026 16:30:00 GMT+0300 (GMT+03:00)'],
  ]) {
    it(`reads ${JSON.stringify(texts)} as ${expected}`, () => {
      for (const text of texts) assert.deepEqual(read(Date, text), new Date(expected), text);
    });
  }

  for (const [message, ...texts] of [
    [/ambiguous/, '03/04/2026', '3.4.2026', '03-04-2026 10:00'],
    [/not a date/, 'March 4', '2026', '3.4.26', '4 March 26', '14:30', '04032026', 'tomorrow'],
    [/not a date/, '2026-03-04T10:00 02:00', '4-5 March 2026', '4 March April 2026', '3/2026/4'],
    [
      /not a date/,
      '2026-03-04 10:00 EST',
      '4 March 2026 9:00-10:00',
      '2026-03-04 9:00–10:00',
      '2026-03-04 9:00-10:00',
    ],
    [/not a date/, '4 Marching 2026', '>2026-03-04', '2026-03 10:00', '2026-03-04 10'],
    [/does not exist/, '2026-02-30', '2026-13-01', '2026-01-01T24:00', '31 April 2026', '2025-W53'],
    [
      /does not exist/,
      '2026-03-08T02:30',
      '2026-02-29T10:00Z',
      '2026-01-01T10:00:61',
      '13/13/2026',
    ],
    [/does not exist/, '2026-03-04 13:00 am', '2026-00', '2026-W00', '2026-03-04T10:00+25'],
    [/"2nd monday" was not understood/, 'the 2nd Monday of March 2026', 'March 2026, 2nd Monday'],
    [/not a date/, '3rd 2026', '2026 1st 2nd', '13th 3rd 2026', 'Sunday March 2026'],
    [/not a date/, '2026-03 at 5', '3/2026 at 15'],
    [/"next" was not understood/, 'next 4 March 2026'],
    [/not a date/, '2 Monday March 2026', 'March 2026 at 4', 'March 2026 #4', '4% March 2026'],
    [
      /not a date/,
      'Tue Wed 4 March 2026',
      '2026-03-04 3:00 am pm',
      '4 March 2026th',
      '2026年4日3月',
    ],
    [/range of times/, '4 March 2026 9:00 AM -10:00', '2026-03-04 3:00 PM -05:00'],
    [/range of times/, '2026-03-04 09:00-10:00', '2026-03-04 22:00 -06:00', '2026-03-04 09:00-11'],
    [/"or the 5th" was not understood/, '2026-03-04 10:00 +01:00 (or the 5th)'],
    [/"next day" was not understood/, 'Wed Mar 04 2026 14:30:00 GMT+0100 (next day)'],
    [/"PM" was not understood/, '2026-03-04 9:00:00 -05 (PM)'],
    [/wrong weekday/, 'Tuesday 4 March 2026'],
  ]) {
    it(`refuses ${JSON.stringify(texts)}, and says why`, () => {
      for (const x of texts) {
        const [error] = bind({ x: Date }, { x }).errors;
        assert.deepEqual([error?.code, error?.value], ['type', x]);
        assert.match(error.message, message);
        assert.ok(error.message.startsWith(`"${x}" `), error.message);
      }
    });
  }

  it("takes the order of day and month from the locale, and that locale's words", () => {
    for (const [locale, ...texts] of [
      ['en-US', '03/04/2026', '2026-03-04'],
      ['en-GB', '04/03/2026', '2026-03-04'],
      ['de', '4.3.2026', '4. März 2026', '4 marz 2026', '4 March 2026'],
      ['de', '4. MÄRZ 2026', '4.3.2026, 0 Uhr'],
      ['es', 'mié, 4 mar 2026', '4 de marzo de 2026'],
      ['ru', '4 марта 2026 г.', '4 март 2026'],
    ]) {
      for (const x of texts) assert.deepEqual(read(Date, x, locale), new Date(2026, 2, 4), x);
    }
    assert.deepEqual(read(Date, 'mar, 3 mar 2026', 'es'), new Date(2026, 2, 3));
    assert.deepEqual(read(Date, '4.3.2026, 15:30 Uhr', 'de'), new Date(2026, 2, 4, 15, 30));
    assert.deepEqual(read(Date, '4 Mawrth 2026 am 15:00', 'cy'), new Date(2026, 2, 4, 15));
    assert.throws(() => read(Date, '4 Mawrth 2026 am 12:00', 'cy'), /"am" was not understood/);
    assert.deepEqual(read(Date, '2026-03-04T10:00', 'ky'), new Date(2026, 2, 4, 10));
    assert.throws(() => read(Date, 'March 4, 2026 9am -11:00'), /not a date/);
    assert.deepEqual(read(Date, '4 MAYIS 2026', 'tr'), new Date(2026, 4, 4));
    assert.throws(() => read(Date, 'the 4th of 3, 2026', 'en-US'), /not a date/);
    for (const time of ['中午11:30', '晚上12:30']) {
      assert.throws(() => read(Date, `2026年3月4日 ${time}`, 'zh-TW'), /24-hour/, time);
    }
    for (const [time, hours] of Object.entries({
      '晚上6:30': 18,
      '下午12:30': 12,
      '中午1:30': 13,
    })) {
      assert.deepEqual(
        read(Date, `2026年3月4日 ${time}`, 'zh-TW'),
        new Date(2026, 2, 4, hours, 30),
      );
    }
    assert.throws(() => read(Date, '03/04/2026', 'sv'), /ambiguous/);
  });

  it("refuses a year of the locale's own calendar", () => {
    assert.throws(() => read(Date, '4/3/2569', 'th'), /Gregorian/);
    assert.throws(() => read(Date, '۱۴۰۴/۱۲/۱۳', 'fa'), /Gregorian/);
    assert.deepEqual(read(Date, '4/3/2026', 'th'), new Date(2026, 2, 4));
  });

  it('reads back what each locale writes', () => {
    const styles = fc.constantFrom(
      {},
      ...['medium', 'long', 'full'].flatMap((dateStyle) => [
        { dateStyle },
        { dateStyle, timeStyle: 'short' },
        { dateStyle, timeStyle: 'medium' },
      ]),
    );
    // Summer time repeats and skips the small hours.
    const parts = fc.tuple(fc.nat(40_000), fc.integer({ min: 240, max: 1499 }));
    const property = fc.property(
      fc.constantFrom(...LOCALES),
      styles,
      parts,
      (locale, style, [day, minute]) => {
        const date = new Date(1950, 0, day, 0, style.timeStyle ? minute : 0);
        const text = new Intl.DateTimeFormat(locale, style).format(date);
        assert.deepEqual(read(Date, text, locale), date, text);
      },
    );
    fc.assert(property, { seed: 14, numRuns: 3000 });
  }).timeout(30_000);
});
