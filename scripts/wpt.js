/* Runs the web-platform-tests of our functions on each engine's own and on ours, and lists the failures. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { launch } from '../test-browser/support/index.js';
import { waitUntil } from '../test-browser/support/wait.js';
import { selectedEngines } from './lib/find-browsers.js';
import { startWptSite } from './lib/wpt-site.js';

const FOLDERS = [
  'scheduler',
  'html/webappapis/timers',
  'html/webappapis/animation-frames',
  'requestidlecallback',
];
/** The harness gives a long test a minute. */
const PATIENCE_MS = 70_000;

async function runPage(browser, url) {
  try {
    await browser.reset();
    await browser.open(url);
    return await waitUntil(() => browser.evaluate(() => self.results), 'results', PATIENCE_MS);
  } catch ({ message }) {
    return { passed: [], failures: [{ name: 'The page', message }] };
  }
}

/** Resolves to the results of each page, by its path. */
async function runFolder(browser, root, folder, withOurs) {
  const site = await startWptSite(root, [folder], { withOurs });
  const results = new Map();
  try {
    for (const page of site.pages) results.set(page, await runPage(browser, site.origin + page));
  } finally {
    await site.close();
  }
  return results;
}

function report(title, native, ours) {
  const count = (results, key) => [...results.values()].flatMap((result) => result[key]).length;
  const score = (results) =>
    `${count(results, 'passed')} passed, ${count(results, 'failures')} failed`;
  console.log(`\n${title}. Native: ${score(native)}. Ours: ${score(ours)}.`);
  for (const [page, { failures }] of ours) {
    for (const { name, message } of failures) {
      const side = native.get(page).passed.includes(name) ? 'native passes' : 'not native either';
      console.log(`- ${page} (${side}): ${name}\n    ${message}`);
    }
  }
}

const [root, ...chosen] = process.argv.slice(2);
if (root === undefined || !existsSync(path.join(root, 'resources/testharness.js'))) {
  console.error('Give the directory of a copy of the web-platform-tests, with its "resources".');
  process.exit(1);
}
for (const engine of selectedEngines()) {
  const browser = await launch(engine);
  try {
    for (const folder of chosen.length > 0 ? chosen : FOLDERS) {
      const native = await runFolder(browser, root, folder, false);
      report(`${folder} in ${engine}`, native, await runFolder(browser, root, folder, true));
    }
  } finally {
    await browser.close();
  }
}
