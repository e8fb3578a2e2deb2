/* global describe, it */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { readMinified } from './support/minified.js';

const BUDGETS = {
  'frame-timers.min.js': 15_000,
  'frame-timers-missing.min.js': 1500,
  'handlers/index.js': 13_100,
  'poll/index.js': 4100,
  'scheduler/index.js': 3600,
  'frame-timers-scheduler.min.js': 3600,
};
const MAX_LINES = 4000;

describe('size', () => {
  for (const [file, budget] of Object.entries(BUDGETS)) {
    it(`${file} is at most ${budget} bytes minified and gzipped`, () => {
      const { length } = gzipSync(readMinified(file), { level: 9 });
      assert.ok(length <= budget, `It is ${length}.`);
    });
  }

  it(`frame-timers.min.js is made from at most ${MAX_LINES} lines of source`, () => {
    const map = new URL('../dist/frame-timers.min.js.map', import.meta.url);
    const { sourcesContent } = JSON.parse(readFileSync(map, 'utf8'));
    const lines = sourcesContent.join('').match(/\n/g).length;
    assert.ok(lines <= MAX_LINES, `It is ${lines}.`);
  });
});
