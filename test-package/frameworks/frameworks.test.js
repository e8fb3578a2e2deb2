/* global describe, it, before, after, afterEach */
import assert from 'node:assert/strict';
import path from 'node:path';
import { launch } from '../../test-browser/support/launch.js';
import { waitUntil } from '../../test-browser/support/wait.js';
import { NEXT_APPS } from './apps/next.js';
import { RSBUILD } from './apps/rsbuild.js';
import { TEXT } from './apps/shared.js';
import { VITE_APPS } from './apps/vite.js';
import { createProject, readCode } from './support/projects.js';
import { ask, openApp, watchHidden } from './support/watch-page.js';
import { serve, shell, writeFiles } from './support/workshop.js';

const NAMED = { OPTIONS: JSON.stringify({ background: 'pause', packages: { ticker: 'run' } }) };
const REQUESTS = { OPTIONS: JSON.stringify({ requests: { '*?poll': 'pause' } }) };
const DEFAULTS = { OPTIONS: '{}' };
const ONLY_DEPENDENCY = { wasInstalled: true, appTicks: false, dependencyTicks: true };
const BOTH = { ...ONLY_DEPENDENCY, appTicks: true };

/** The text of one of the core's errors, which no minifier changes. */
const CORE = /the one already in use/g;
const REWRITTEN = /typeof __frameTimersInPackage/;

const warningsIn = (output) =>
  output
    .split('\n')
    .filter((line) => /warn|⚠|\(!\)|frame-timers(?!-)/i.test(line) && !/PLUGIN_TIMINGS/.test(line))
    .map((line) => line.replace(/\d+/g, '').trim());

for (const [name, app] of Object.entries({ ...NEXT_APPS, ...VITE_APPS, Rsbuild: RSBUILD })) {
  describe(name, function () {
    this.timeout(600_000);
    let folder, browser, server;
    const codeIn = (part) => readCode(path.join(folder, part));

    before(async () => {
      folder = await createProject(app);
      browser = await launch('chromium');
    });
    afterEach(() => server?.close());
    after(() => browser?.close());

    it('builds with one core and no new warning, and gives each timer its policy', async () => {
      const usual = warningsIn(await shell(folder, app.build));
      const warnings = warningsIn(await shell(folder, app.build, NAMED));
      assert.deepEqual(
        warnings.filter((line) => !usual.includes(line)),
        [],
      );
      if (app.server !== undefined) assert.ok(!REWRITTEN.test(codeIn(app.server)));

      server = await serve(folder, app.serve, NAMED);
      const read = async (url) => (await fetch(new URL(url, server.origin))).text();
      for (const page of Object.keys(app.pages)) {
        const html = await read(page);
        assert.equal(html.includes(TEXT), app.rendersInBrowser !== true);
        const complaints = await openApp(browser, server.origin + page);
        assert.deepEqual([await watchHidden(browser), complaints], [ONLY_DEPENDENCY, []], page);
        const loaded = await browser.evaluate(() =>
          performance.getEntriesByType('resource').map(({ name }) => name),
        );
        const texts = [html, ...(await Promise.all([...new Set(loaded)].map(read)))];
        assert.equal(texts.join().match(CORE).length, 1, page);
      }
      if (app.pageWithNoScript) assert.doesNotMatch(await read(app.pageWithNoScript), /<script/);
      if (app.worksOffline) {
        await browser.evaluate(async () => void (await navigator.serviceWorker.ready));
        await server.close();
        await openApp(browser, server.origin);
      }
    });

    it('only installs for named requests, and holds no other timer while hidden', async () => {
      await shell(folder, app.build, REQUESTS);
      assert.ok(!REWRITTEN.test(codeIn(app.client)));
      server = await serve(folder, app.serve, REQUESTS);
      await openApp(browser, server.origin);
      await browser.evaluate(
        () => void setInterval(() => (self.polls = (self.polls ?? 0) + 1) && fetch('?poll'), 200),
      );
      assert.deepEqual(await watchHidden(browser), BOTH);
      const readPolls = () => browser.evaluate(() => self.polls);
      const before = await readPolls();
      assert.deepEqual([await watchHidden(browser), await readPolls()], [BOTH, before]);
    });

    for (const [policy, env, ticking] of [
      ['pause', NAMED, ONLY_DEPENDENCY],
      ['auto', DEFAULTS, BOTH],
    ]) {
      it(`takes a hot update while hidden, under ${policy}`, async () => {
        writeFiles(folder, app.files);
        server = await serve(folder, app.develop, env);
        for (const [page, file] of Object.entries(app.pages)) {
          // The first visit may find new dependencies to bundle, and reload.
          await openApp(browser, server.origin + page);
          const complaints = await openApp(browser, server.origin + page);
          assert.deepEqual([await watchHidden(browser), complaints], [ticking, []], page);
          writeFiles(folder, { [file]: app.files[file].replace(TEXT, 'Another text') });
          const isUpdated = () =>
            ask(browser, () => document.hidden && document.body.innerText.includes('Another text'));
          await waitUntil(isUpdated, `the update of ${page}`, 30_000);
        }
      });
    }
  });
}
