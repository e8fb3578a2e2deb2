/* global describe, it, before, after, afterEach */
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import path from 'node:path';
import { launch } from '../test-browser/support/index.js';
import { CHECKS } from './manual-checks/index.js';
import { anchorsOf, PAGES, relativeLinksOf, SAMPLES } from './manual-pages.js';
import { createPageRunner } from './manual-runners.js';
import { installed, tarballProject } from './support/projects.js';

const samplesWith = (page, text) =>
  SAMPLES.filter((sample) => sample.page === page && sample.code.includes(text));

function codeOf(page, text) {
  const found = samplesWith(page, text);
  assert.equal(found.length, 1, `${found.length} samples of ${page} contain "${text}".`);
  return found[0].code;
}

describe('the manual', () => {
  it('has a check in manual-checks/ for every sample', () => {
    const checked = CHECKS.flatMap(([page, texts]) =>
      texts.flatMap((text) => samplesWith(page, text)),
    );
    assert.deepEqual(
      SAMPLES.filter((sample) => !checked.includes(sample)),
      [],
    );
  });

  it('links only to files and headings that are in the packed archive', async () => {
    const archive = installed(await tarballProject());
    const broken = PAGES.flatMap((page) =>
      relativeLinksOf(page)
        .filter((link) => {
          const url = new URL(link, pathToFileURL(path.join(archive, page)));
          const file = fileURLToPath(url);
          const anchor = decodeURIComponent(url.hash.slice(1));
          return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
        })
        .map((link) => `${page}: ${link}`),
    );
    assert.deepEqual(broken, []);
  });
});

describe("the manual's samples", function () {
  this.timeout(60_000);
  let browser;
  before(async () => (browser = await launch('chromium')));
  afterEach(() => browser.show());
  after(() => browser?.close());

  for (const [page, texts, behaviour, check] of CHECKS) {
    it(`${page}: ${behaviour}`, () =>
      check(texts.map((text) => codeOf(page, text)).join('\n'), createPageRunner(browser)));
  }
});
