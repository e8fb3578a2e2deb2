/* global describe, it, before, after */
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as vite from 'vite';
import { ROOT } from '../scripts/lib/root.js';
import { startServer } from '../scripts/lib/static-server.js';
import { launch } from '../test-browser/support/launch.js';
import { runJobsHidden } from '../test-browser/support/run-jobs.js';
import { waitUntil } from '../test-browser/support/wait.js';
import { loadPlugin, PLUGIN_BUILDS } from './support/plugin-builds.js';
import { pluginProject } from './support/projects.js';

const LIBRARIES = [
  'hls',
  'mqtt',
  'pdfLib',
  'reactLazy',
  'sentry',
  'socketIo',
  'stomp',
  'tanStackQuery',
  'tus',
];
/** Without modes, sound cannot keep the app's interval going, and hls.js has only its scope. */
const PAUSED = { background: 'pause', backgroundModes: 'none' };
const OPTIONS = { ...PAUSED, packages: { 'no-such-package': 'run' } };
const JOBS = { jobs: [...LIBRARIES, 'ownInterval', 'cancelledTimer'], expected: LIBRARIES };

describe('an app that is built with the plugin under pause, in a hidden tab,', function () {
  this.timeout(300_000);
  const warnings = {};
  let project, browser, site, done;

  before(async () => {
    [project, browser] = await Promise.all([pluginProject(), launch('chromium')]);
    site = await startServer({ root: project });
    for (const [name, build] of Object.entries(PLUGIN_BUILDS)) {
      const plugin = (await loadPlugin(project, name))(OPTIONS);
      warnings[name] = await build(project, plugin, path.join(project, `by-${name}`));
    }
    const runs = Object.keys(PLUGIN_BUILDS).map((name) => ({ url: `/by-${name}/`, ...JOBS }));
    done = await runJobsHidden(browser, runs, `${site.origin}/package.json`);
  });
  after(() => Promise.all([browser?.close(), site?.close()]));

  Object.keys(PLUGIN_BUILDS).forEach((name, index) => {
    it(`by ${name}, pauses while its libraries do their jobs`, () =>
      assert.deepEqual(done[index], LIBRARIES));

    it(`by ${name}, is warned once of a name that matches nothing`, () => {
      const ours = warnings[name].filter((text) => text.includes('frame-timers'));
      assert.deepEqual(
        ours.map((text) => /"no-such-package", which matches no/.test(text)),
        [true],
      );
    });
  });

  it("by vite, preloads the install's file", () => {
    const html = readFileSync(path.join(project, 'by-vite/index.html'), 'utf8');
    const [, file] = /modulepreload[^>]* href="([^"]*frame-timers-[^"]*)"/.exec(html);
    assert.ok(existsSync(path.join(project, 'by-vite', file)), file);
  });

  it("keeps a package's scope after an uninstall and a new install", async () => {
    await browser.open(`${site.origin}/by-vite/`);
    await waitUntil(() => browser.evaluate(() => '__frameTimersInPackage' in self), 'the install');
    const scope = await browser.evaluate(async (url) => {
      const setInPackage = () =>
        self.__frameTimersInPackage(self, 'a', 'run', false).setTimeout(Object, 1e6);
      const { getRuntime, install, uninstall } = await import(url);
      setInPackage();
      uninstall();
      install();
      const handle = setInPackage();
      return getRuntime()
        .pending()
        .find((timer) => timer.handle === handle)?.scope;
    }, '/node_modules/frame-timers/dist/index.js');
    assert.equal(scope, 'a');
  });

  describe("by Vite's development server,", () => {
    let server, origin;
    before(async () => {
      server = await vite.createServer({
        root: project,
        configFile: false,
        logLevel: 'error',
        plugins: [(await loadPlugin(project, 'vite'))(PAUSED)],
        optimizeDeps: { entries: ['index.html'] },
        server: { host: '127.0.0.1', port: 0, fs: { allow: [project, ROOT] } },
      });
      [origin] = (await server.listen()).resolvedUrls.local;
    });
    after(() => server?.close());

    it('pauses while its pre-bundled libraries do their jobs', async () => {
      const runs = [{ url: origin, ...JOBS }];
      assert.deepEqual(await runJobsHidden(browser, runs, `${origin}package.json`), [LIBRARIES]);
    });

    it('takes a hot update', async () => {
      await browser.open(origin);
      await waitUntil(() => browser.evaluate(() => self.version === 'first'), 'the app');
      await browser.hide();
      writeFileSync(
        path.join(project, 'hot.js'),
        "self.version = 'second'; import.meta.hot.accept();",
      );
      await waitUntil(() => browser.evaluate(() => self.version === 'second'), 'the update');
      writeFileSync(path.join(project, 'main.js'), "self.version = 'reloaded';");
      const isReloaded = () =>
        browser.evaluate(() => self.version === 'reloaded').catch(() => false);
      await waitUntil(isReloaded, 'the reload');
    });
  });
});
