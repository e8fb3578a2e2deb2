/* global before, beforeEach, after */
// The side of the suite that runs in Node: it finds the cases, and has the page run them.
import { readdirSync } from 'node:fs';

const CASES = new URL('cases/', import.meta.url);

export const topics = await Promise.all(
  readdirSync(CASES).map(async (file) => ({
    topic: file.replace(/\.js$/, ''),
    cases: (await import(new URL(file, CASES))).default,
  })),
);

export async function observe(browser, topic, testCase, variant) {
  const isolated = Boolean(testCase.isolated || testCase.beforeInstall || testCase.attributes);
  // Resolves with the outcome, or with nothing when the case stops to ask for real input.
  let outcome = await browser.evaluate(
    (request) =>
      new Promise((resolve, reject) => {
        window.requestClick = () =>
          new Promise((onClick) => {
            document.onclick = onClick;
            resolve(null);
          });
        window.outcome = window.runCase(request);
        window.outcome.then(resolve, reject);
      }),
    { topic, name: testCase.name, variant, isolated },
  );
  if (!outcome) {
    await browser.click('button');
    outcome = await browser.evaluate(() => window.outcome);
  }
  const { observed, failure } = JSON.parse(outcome);
  return failure ? { failure } : observed;
}

export function useRunner(browser) {
  // The runner isolates cases in frames. A fresh page for each would double the suite's time.
  let reset;
  before('keep one page for all cases', () => {
    ({ reset } = browser);
    browser.reset = () => browser.evaluate(() => true);
  });
  after(() => (browser.reset = reset));
  beforeEach('open the runner', async () => {
    if (await browser.evaluate(() => 'runCase' in window)) return;
    await browser.open('/test-browser/conformance/index.html');
  });
}
