/* global describe, it */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { DIFFERENCES } from './conformance/differences.js';
import { VARIES, onNative, onOurs } from './conformance/expectations.js';
import { observe, topics, useRunner } from './conformance/drive.js';
import { inEachEngine } from './support/index.js';

const MANUAL = new URL('../docs/differences.md', import.meta.url);

const allCases = topics.flatMap(({ cases }) => cases);

/** A function that an engine lacks is an exception like any other: the run must find it missing. */
function exceptionsOf({ needs, except = [] }) {
  const missing = DIFFERENCES.filter(({ missing }) => missing && missing.name === needs).map(
    ({ id, missing }) => onNative(id, { missing: needs }, missing.engines),
  );
  return [...missing, ...except];
}

function exceptionFor(testCase, variant, engine) {
  return exceptionsOf(testCase).find(
    (exception) => exception.variant === variant && (exception.engines?.includes(engine) ?? true),
  );
}

inEachEngine('conformance', (browser) => {
  useRunner(browser);

  for (const { topic, cases } of topics) {
    describe(topic, () => {
      for (const testCase of cases.filter(
        ({ engines }) => engines?.includes(browser.name) ?? true,
      )) {
        const notes = ['native', 'ours'].flatMap((variant) => {
          const exception = exceptionFor(testCase, variant, browser.name);
          return exception ? [` [${variant}: ${exception.difference}]`] : [];
        });

        it(testCase.name + notes.join(''), async () => {
          const observed = {};
          const expected = {};
          for (const variant of ['native', 'ours']) {
            const exception = exceptionFor(testCase, variant, browser.name);
            const result = await observe(browser, topic, testCase, variant);
            if (variant === 'native' && exception?.gives === VARIES && !result?.failure) continue;
            observed[variant] = result;
            expected[variant] = exception
              ? exception.gives
              : (testCase.expectedIn?.[browser.name] ?? testCase.expected);
          }
          assert.deepEqual(observed, expected);
        });
      }
    });
  }
});

describe('the list of differences', () => {
  const exceptions = allCases.flatMap(exceptionsOf);

  it('has an entry for each exception, and a case for each entry that one page can show', () => {
    assert.deepEqual(
      new Set(exceptions.map(({ difference }) => difference)),
      new Set(DIFFERENCES.filter(({ needsHiddenPage }) => !needsHiddenPage).map(({ id }) => id)),
    );
  });

  it('is named only by exceptions that differ from what their case expects', () => {
    for (const testCase of allCases) {
      for (const { gives } of exceptionsOf(testCase)) {
        assert.notDeepEqual(gives, testCase.expected, testCase.name);
      }
    }
  });

  it('lets no case leave our result unchecked', () => {
    assert.throws(() => onOurs('tolerance', VARIES), /would check nothing of ours/);
  });

  it('is shown in the manual, entry for entry', () => {
    assert.deepEqual(
      readFileSync(MANUAL, 'utf8').match(/^- \*\*.*/gm),
      DIFFERENCES.map(
        ({ title, native, ours }) => `- **${title}**. _Native:_ ${native} _Ours:_ ${ours}`,
      ),
    );
  });
});
