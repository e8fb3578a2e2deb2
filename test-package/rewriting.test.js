/* global describe, it, before, after */
import assert from 'node:assert/strict';
import { SourceMap } from 'node:module';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import * as esbuild from 'esbuild';
import { rollup } from 'rollup';
import * as vite from 'vite';
import { launch } from '../test-browser/support/launch.js';
import { loadPlugin } from './support/plugin-builds.js';
import { POPULAR } from './support/popular-packages.js';
import { pluginProject } from './support/projects.js';

/** Under `pause`, the plugin rewrites every package. */
const PAUSED = { background: 'pause' };
const SCRIPT = { type: 'text/javascript; charset=utf-8' };
const DONE = `<script>
  self.result = new Promise((resolve) => {
    self.done = resolve;
    onerror = (message) => resolve(message);
  });
</script>`;

describe('rewriting', () => {
  let project, browser, frameTimers;
  before(async () => {
    [project, browser] = await Promise.all([pluginProject(), launch('chromium')]);
    frameTimers = await loadPlugin(project, 'esbuild');
  });
  after(() => browser?.close());

  function bundle(contents, options) {
    // Sinon asks for these only under Node.
    const external = ['util', 'timers', 'timers/promises', 'perf_hooks'];
    const stdin = { contents, resolveDir: project };
    return esbuild.build({
      stdin,
      absWorkingDir: project,
      bundle: true,
      write: false,
      logLevel: 'silent',
      external,
      ...options,
    });
  }

  async function run(code) {
    await browser.openHtml(
      `<!doctype html><body>${DONE}<script src="${browser.serve(code, SCRIPT)}"></script>`,
    );
    return browser.evaluate(() => self.result);
  }
  const bundleAndRun = async (contents, plugins) =>
    run((await bundle(contents, { plugins })).outputFiles[0].text);

  for (const [name, contents] of Object.entries(POPULAR)) {
    it(`leaves ${name} working`, async () => {
      assert.equal(await bundleAndRun(contents, []), 'ok');
      const { outputFiles, warnings } = await bundle(contents, { plugins: [frameTimers(PAUSED)] });
      assert.deepEqual(
        warnings.filter(({ text }) => text.includes('frame-timers')),
        [],
      );
      assert.equal(await run(outputFiles[0].text), 'ok');
    }).timeout(30_000);
  }

  it('is left out with no options, so a package follows the page', async () => {
    const contents = `import _ from 'lodash'; import { getRuntime } from 'frame-timers';
      _.delay(() => {}, 1e6);
      done(getRuntime().pending().map(({ scope = 'no scope', policy }) => [scope, policy]));`;
    const [{ text }] = (await bundle(contents, { plugins: [frameTimers()] })).outputFiles;
    assert.doesNotMatch(text, /typeof __frameTimersInPackage/);
    assert.deepEqual(await run(text), [['no scope', 'auto']]);
  });

  it("lets a package's wrapper see every call, each of which keeps its own scope", async () => {
    const contents = `import 'wraps-global'; import _ from 'lodash'; import { getRuntime } from 'frame-timers';
      self.wrapped = [];
      setTimeout(() => {}, 1e6);
      _.delay(() => {}, 2e6);
      done([wrapped, getRuntime().pending().map(({ label = 'app', policy }) => label + ' ' + policy)]);`;
    const seen = await bundleAndRun(contents, [
      frameTimers({ background: 'freeze', packages: { lodash: 'run' } }),
    ]);
    assert.deepEqual(seen, [
      [1e6, 2e6],
      ['app freeze', 'lodash run'],
    ]);
  });

  it("maps a stack trace to the package's own line and column", async () => {
    const contents = `import { fail } from 'thrower'; try { fail(); } catch ({ stack }) { done(stack); }`;
    const options = { plugins: [frameTimers(PAUSED)], sourcemap: 'external', outfile: 'out.js' };
    const [map, code] = (await bundle(contents, options)).outputFiles.map(({ text }) => text);
    const [, line, column] = /:(\d+):(\d+)\)?$/m.exec(await run(code));
    const entry = new SourceMap(JSON.parse(map)).findEntry(line - 1, column - 1);
    assert.match(entry.originalSource, /thrower\/index\.js$/);
    assert.deepEqual([entry.originalLine, entry.originalColumn], [2, 35]);
  });

  it('leaves a file that it cannot parse as it is, with one warning', async () => {
    const options = { plugins: [frameTimers(PAUSED)], loader: { '.js': 'jsx' } };
    const { outputFiles, warnings } = await bundle(`export { view } from 'has-jsx';`, options);
    assert.deepEqual(
      warnings.map(({ text }) => /has-jsx.index\.js cannot be parsed/.test(text)),
      [true],
    );
    assert.match(outputFiles[0].text, /=> setTimeout\(view\)/);
  });

  it('installs first in each of the formats that Rollup writes at once', async () => {
    const input = path.join(project, 'formats.js');
    writeFileSync(input, "done(typeof setImmediate); self.later = () => import('./hot.js');");
    const build = await rollup({ input, plugins: [(await loadPlugin(project, 'rollup'))()] });
    const [split, script] = await Promise.all([
      build.generate({ format: 'es', entryFileNames: 'deep/[name].js' }),
      build.generate({ format: 'iife', inlineDynamicImports: true }),
    ]);
    const { fileName } = split.output.find(({ fileName }) => fileName.startsWith('frame-timers'));
    assert.ok(split.output[0].code.startsWith(`import "../${fileName}";`));
    assert.equal(await run(script.output[0].code), 'function');
  });

  it('leaves server builds alone', async () => {
    const byEsbuild = await bundle(`export * from 'thrower';`, {
      plugins: [frameTimers(PAUSED)],
      platform: 'node',
    });
    const byVite = await vite.build({
      root: project,
      configFile: false,
      logLevel: 'silent',
      plugins: [(await loadPlugin(project, 'vite'))(PAUSED)],
      build: { write: false, ssr: path.join(project, 'node_modules/thrower/index.js') },
    });
    for (const code of [byEsbuild.outputFiles[0].text, byVite.output[0].code]) {
      assert.match(code, /setTimeout/);
      assert.doesNotMatch(code, /__frameTimers/);
    }
  });
});
