/* global describe, it */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { observe, topics, useRunner } from './conformance/drive.js';
import { inEachEngine } from './support/index.js';

const MANUAL = new URL('../docs/missing.md', import.meta.url);

/** The cases that the entry does not pass, and what it may give instead. */
const LIMITS = {
  'the deadline is an IdleDeadline': [false],
  'a quiet page gives idle periods longer than a frame': [false],
  'an idle callback requests no frame': [2],
  'an idle callback waits for a short timeout that is not yet due': [['timeout', 'idle'], ['idle']],
  'an idle callback waits while the page is busy with tasks that are not timers': [true],
};

const cases = topics.flatMap(({ topic, cases }) =>
  cases.filter(({ needs }) => needs).map((testCase) => ({ topic, testCase })),
);

inEachEngine('conformance of frame-timers/missing', (browser) => {
  useRunner(browser);

  // The other engines keep their own idle callbacks.
  const isOurs = ({ testCase }) => browser.name === 'webkit' || testCase.needs === 'setImmediate';

  for (const { topic, testCase } of cases.filter(isOurs)) {
    const limit = LIMITS[testCase.name];
    it(testCase.name + (limit ? ' [a listed limit]' : ''), async () => {
      const observed = await observe(browser, topic, testCase, 'missing');
      const allowed = limit ?? [testCase.expected];
      assert.deepEqual(
        observed,
        allowed.find((one) => isDeepStrictEqual(one, observed)) ?? allowed[0],
      );
    });
  }
});

describe('the limits of frame-timers/missing', () => {
  it('are cases of the suite, and the manual lists each', () => {
    const names = cases.map(({ testCase }) => testCase.name).filter((name) => name in LIMITS);
    const listed = readFileSync(MANUAL, 'utf8').match(/(?<=^\| _).*(?=_ +\|)/gm);
    assert.deepEqual(names.toSorted(), Object.keys(LIMITS).sort());
    assert.deepEqual(listed.toSorted(), names.toSorted());
  });
});
