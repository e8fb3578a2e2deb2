/* global describe, it */
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { readMinified } from './support/minified.js';

const BUDGETS = {
  'frame-timers.min.js': 21_300,
  'frame-timers-missing.min.js': 1500,
  'handlers/index.js': 11_400,
  'poll/index.js': 4100,
  'scheduler/index.js': 3600,
  'frame-timers-scheduler.min.js': 3600,
};

describe('size', () => {
  for (const [file, budget] of Object.entries(BUDGETS)) {
    it(`${file} is at most ${budget} bytes minified and gzipped`, () => {
      const { length } = gzipSync(readMinified(file), { level: 9 });
      assert.ok(length <= budget, `It is ${length}.`);
    });
  }
});
