import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtemp, rm, symlink, writeFile, mkdir } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify, stripVTControlCharacters } from 'node:util';
import { build } from 'esbuild';
import { findBrowser } from '../scripts/lib/find-browsers.js';
import { ROOT } from '../scripts/lib/root.js';
import { startServer } from '../scripts/lib/static-server.js';

/** Bundles as a user's build would: `frame-timers` resolves through the package's `exports`. */
async function bundle(contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    format: 'esm',
    write: false,
    logLevel: 'silent',
  });
  return outputFiles[0].text;
}

const VIRTUAL_TIME = `
  import { getRuntime, install } from 'frame-timers';
  import { createVirtualHost } from 'frame-timers/testing';
  self.host = createVirtualHost();
  install({ host });
  self.runtime = getRuntime();`;

/** Stand-ins for the names that samples leave to the reader. Each call goes to `log`. */
const STAND_INS = `<script>
  self.log = [];
  self.errors = [];
  addEventListener('error', (event) => errors.push(event.message ?? event.target.src), true);
  const logs = (name) => (...args) => void log.push([name, ...args]);
  for (const name of ['refreshToken', 'signOut', 'endTrial', 'save', 'search', 'showErrors', 'setTheme', 'render']) {
    self[name] = logs(name);
  }
  self.socket = Object.assign(new EventTarget(), { send: logs('send') });
  self.toast = Object.assign(new EventTarget(), { remove: logs('remove') });
  console.log = logs('log');
  console.table = logs('table');
  self.callsOf = (name) => log.filter(([first]) => first === name).map((call) => call.slice(1));
</script>`;

const SCRIPT = { type: 'text/javascript; charset=utf-8' };

/** Runs samples in a browser. `check` runs in the page, and its result is returned. */
export function createPageRunner(browser) {
  const open = (html) => browser.openHtml(`<!doctype html>${STAND_INS}${html}`);

  async function evaluate(check, ...args) {
    const result = await browser.evaluate(check, ...args);
    assert.deepEqual(await browser.evaluate(() => self.errors), []);
    return result;
  }

  async function load(code, html, prelude) {
    const serve = async (source) => browser.serve(await bundle(source), SCRIPT);
    const [before, sample] = await Promise.all(
      [prelude, `self.hasStarted = true;\n${code}`].map(serve),
    );
    await open(html);
    await browser.evaluate(
      async (before, sample) => {
        await import(before);
        // A sample that awaits virtual time ends only once its check advances it.
        self.finished = import(sample);
        const nextTask = () => scheduler.postTask(() => {});
        while (!self.hasStarted) await Promise.race([self.finished, nextTask()]);
      },
      before,
      sample,
    );
  }

  return {
    browser,
    evaluate,

    /** `files` maps the addresses in the sample to those on the test server. By default `/js/` is `dist/`. */
    async html(code, files, check) {
      await open(
        code.replace(/(?<==")[^"]+/g, (url) => files[url] ?? url.replace('/js/', '/dist/')),
      );
      return evaluate(check);
    },

    async module(code, check, html = '') {
      await load(code, html, '');
      await browser.evaluate(async () => void (await self.finished));
      return evaluate(check);
    },

    /** Installs on a virtual `host` first, and leaves its `runtime` beside it as a global. */
    async inVirtualTime(code, check, html = '') {
      await load(code, html, VIRTUAL_TIME);
      return evaluate(check);
    },
  };
}

/** Resolves to what Node printed, and rejects with it on failure. */
async function node(args, cwd) {
  try {
    const { stdout } = await promisify(execFile)(process.execPath, args, { cwd, timeout: 50_000 });
    return stripVTControlCharacters(stdout);
  } catch (error) {
    throw new Error(error.stdout + error.stderr, { cause: error });
  }
}

export const runInNode = (code) => node(['--input-type=module', '--eval', code], ROOT);

/** Runs a spec in a project of its own, with `html` as the app. Resolves to the runner's counts. */
export async function runInPlaywright(code, html) {
  const routes = new Map([['/', { body: html, type: 'text/html' }]]);
  const { origin, close } = await startServer({ root: ROOT, routes });
  const project = await mkdtemp(path.join(tmpdir(), 'frame-timers-manual-'));
  const playwright = path.join(ROOT, 'node_modules/playwright');
  const { executablePath } = findBrowser('chromium');
  const use = { baseURL: origin, launchOptions: { executablePath } };
  const files = {
    'package.json': '{ "type": "module" }',
    'playwright.config.js': `export default ${JSON.stringify({ use, timeout: 40_000 })};`,
    'sample.spec.js': code,
    // The real `@playwright/test` is the same re-export.
    'node_modules/@playwright/test/package.json': '{ "type": "module", "main": "index.js" }',
    'node_modules/@playwright/test/index.js': "export * from 'playwright/test';",
  };
  try {
    await mkdir(path.join(project, 'node_modules/@playwright/test'), { recursive: true });
    await symlink(ROOT, path.join(project, 'node_modules/frame-timers'), 'junction');
    await symlink(playwright, path.join(project, 'node_modules/playwright'), 'junction');
    for (const [name, text] of Object.entries(files))
      await writeFile(path.join(project, name), text);
    const report = await node(
      [path.join(playwright, 'cli.js'), 'test', '--reporter=json'],
      project,
    );
    return JSON.parse(report).stats;
  } finally {
    await close();
    await rm(project, { recursive: true, force: true });
  }
}
