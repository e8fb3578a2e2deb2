/* global describe, it */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

const BUDGETS = {
  // Of this, `doze`, `native` and the batch on return take about 3,000, and the hooks for reports 600.
  'dist/frame-timers.min.js': 23_400,
  'dist/handlers/index.js': 7680,
  'dist/poll/index.js': 2560,
  'dist/scheduler/index.js': 3072,
  'dist/frame-timers-scheduler.min.js': 3072,
};

describe('size', () => {
  for (const [file, budget] of Object.entries(BUDGETS)) {
    it(`${file} is at most ${budget} bytes gzipped`, () => {
      const code = readFileSync(file, 'utf8').replace(/^\/\/# sourceMappingURL.*/m, '');
      const { length } = gzipSync(code, { level: 9 });
      assert.ok(length <= budget, `It is ${length}.`);
    });
  }
});
