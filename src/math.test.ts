import assert from 'node:assert/strict';
import { abs, ceil, max, min, round } from './math.js';

const FINITE = [0, 1, -1, 0.2, -0.2, 2.7, -2.7, 1e-9, 16.000001, 2 ** 31 + 0.25, 2 ** 53];
const ALL = [...FINITE, Infinity, -Infinity];

/** Adding zero drops the sign of a zero, which no deadline depends on. */
const assertSame = (actual, expected) => assert.equal(actual + 0, expected + 0);

describe('the stand-ins for Math', () => {
  it('find the same minimum, maximum and size, of infinities too', () => {
    for (const a of ALL) {
      assertSame(abs(a), Math.abs(a));
      for (const b of ALL) {
        assertSame(min(a, b), Math.min(a, b));
        assertSame(max(a, b), Math.max(a, b));
      }
    }
  });

  it('round finite numbers alike, past 32 bits too', () => {
    for (const value of FINITE) {
      assertSame(ceil(value), Math.ceil(value));
      assertSame(round(value), Math.round(value));
    }
  });
});
