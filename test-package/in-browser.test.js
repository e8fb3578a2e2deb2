/* global after, before, beforeEach, describe, it */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { ROOT } from '../scripts/lib/root.js';
import { launch } from '../test-browser/support/launch.js';
import { BUNDLERS } from './support/bundlers.js';
import { manifest } from './support/manifest.js';
import { command } from './support/commands.js';
import { gitProject, installed, tarballProject } from './support/projects.js';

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

describe('in a browser', () => {
  let browser;

  before(async () => (browser = await launch('chromium')));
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

  for (const [source, getProject] of [
    ['a tarball', tarballProject],
    ['a git URL', gitProject],
  ]) {
    describe(`the package installed from ${source}`, () => {
      let project;

      before(async () => (project = await getProject()));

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

      it('audits a page with its command', async () => {
        const url = browser.origin + browser.serve('<script>setInterval(Object, 100)</script>');
        const flags = ['--grace', '0', '--wake-every', '2s', '--json'];
        // The driver is that of the folder in which it runs.
        const output = await command(
          ROOT,
          path.join(project, 'node_modules/.bin/frame-timers'),
          'audit',
          url,
          ...flags,
        );
        const runs = JSON.parse(output).runs.map(({ policy, report }) => [
          policy,
          report.sources[0].period,
        ]);
        assert.deepEqual(runs, [
          ['native', 100],
          ['auto', 100],
        ]);
      });

      it('runs the timers when a CommonJS Playwright test has put it in', async () => {
        const require = createRequire(path.join(project, 'package.json'));
        await require('frame-timers/playwright').useFrameTimers(await browser.playwrightPage());
        await browser.openHtml('<!doctype html><title>Under test</title>');
        await assertRunsTimers();
      });
    });
  }
});
