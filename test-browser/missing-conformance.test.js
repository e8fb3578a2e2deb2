/* global describe, it */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { observe, topics, useRunner } from './conformance/drive.js';
import { inEachEngine } from './support/index.js';

const MANUAL = new URL('../docs/missing.md', import.meta.url);

const cases = topics.flatMap(({ topic, cases }) =>
  cases.filter(({ needs }) => needs).map((testCase) => ({ topic, testCase })),
);

/** The script has the same code, so what it gives in WebKit is the entry's limit too. */
const limitOf = ({ except }) => except?.find(({ difference }) => difference === 'own-idle-periods');

inEachEngine('conformance of frame-timers/missing', (browser) => {
  useRunner(browser);

  // The other engines keep their own idle callbacks.
  const isOurs = ({ testCase }) => browser.name === 'webkit' || testCase.needs === 'setImmediate';

  for (const { topic, testCase } of cases.filter(isOurs)) {
    const limit = limitOf(testCase);
    it(testCase.name + (limit ? ' [a listed limit]' : ''), async () => {
      const observed = await observe(browser, topic, testCase, 'missing');
      assert.deepEqual(observed, limit ? limit.gives : testCase.expected);
    });
  }
});

describe('the limits of frame-timers/missing', () => {
  it('are cases of the suite, and the manual lists each', () => {
    const names = cases
      .filter(({ testCase }) => limitOf(testCase))
      .map(({ testCase }) => testCase.name);
    const listed = readFileSync(MANUAL, 'utf8').match(/(?<=^\| _).*(?=_ +\|)/gm);
    assert.deepEqual(listed.toSorted(), names.toSorted());
  });
});
