/* global after, before, beforeEach, describe, it */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { launch } from '../test-browser/support/launch.js';
import { BUNDLERS } from './support/bundlers.js';
import { manifest } from './support/manifest.js';
import { installed, tarballProject } from './support/projects.js';

/** In the page: sets one timer of each kind through the globals, and waits for them all. */
async function useTimers() {
  const { getRuntime } = window.app ?? FrameTimers;
  const fired = Promise.all([
    new Promise((resolve) => setTimeout(resolve, 20)),
    new Promise((resolve) => {
      const handle = setInterval(() => resolve(clearInterval(handle)), 20);
    }),
    new Promise((resolve) => setImmediate(resolve)),
    new Promise((resolve) => requestAnimationFrame(resolve)),
    new Promise((resolve) => requestIdleCallback(resolve, { timeout: 500 })),
  ]);
  const kinds = getRuntime()
    .pending()
    .map(({ kind }) => kind);
  await fired;
  return kinds;
}

describe('the archive, in a browser,', () => {
  let browser;
  let project;

  before(async () => (browser = await launch('chromium')));
  before(async () => (project = await tarballProject()));
  beforeEach(() => browser.reset({ isLazy: true }));
  after(() => browser?.close());

  async function assertRunsTimers() {
    const kinds = await browser.evaluate(useTimers);
    assert.deepEqual(kinds, ['timeout', 'interval', 'immediate', 'animationFrame', 'idleCallback']);
  }

  function openScript(code, attributes = '') {
    const url = browser.serve(code, { type: 'text/javascript' });
    return browser.openHtml(`<!doctype html><script ${attributes} src="${url}"></script>`);
  }

  it('runs the timers from the script that the CDNs serve', async () => {
    assert.equal(manifest.jsdelivr, manifest.unpkg);
    await openScript(readFileSync(installed(project, manifest.unpkg), 'utf8'));
    await assertRunsTimers();
  });

  for (const [name, bundle] of Object.entries(BUNDLERS)) {
    it(`runs the timers when ${name} has bundled auto`, async () => {
      await openScript(await bundle(project, 'app.js'), 'type="module"');
      await assertRunsTimers();
    });
  }

  it('runs the timers when a CommonJS Playwright test has put it in', async () => {
    const require = createRequire(path.join(project, 'package.json'));
    await require('frame-timers/playwright').useFrameTimers(await browser.playwrightPage());
    await browser.openHtml('<!doctype html><title>Under test</title>');
    await assertRunsTimers();
  });
});
