/* global describe, it */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { ROOT } from '../scripts/lib/root.js';
import { tool } from './support/commands.js';
import { manifest } from './support/manifest.js';
import { installed, installedFiles, pack, tarballProject } from './support/projects.js';

describe('the packed files', () => {
  it('are the build, the licence, the manual and the manifest', async () => {
    const isBuilt = (file) =>
      /^dist\/.*\.(js|cjs|js\.map|d\.c?ts)$/.test(file) && !/\.test\.|test-support/.test(file);
    const others = (await pack()).files.filter(
      (file) => !isBuilt(file) && !file.startsWith('docs/'),
    );
    assert.deepEqual(others.sort(), [
      'CHANGELOG.md',
      'CONTRIBUTING.md',
      'LICENSE',
      'README.md',
      'package.json',
    ]);
  });

  it('import other packages only for the audit and the bundler plugin', async () => {
    const project = await tarballProject();
    const names = Object.keys(manifest.dependencies).join('|');
    const imports = new RegExp(`(from |require\\()'(${names})'`);
    const importers = installedFiles(project).filter(
      (file) =>
        /\.c?js$/.test(file) && imports.test(readFileSync(installed(project, file), 'utf8')),
    );
    assert.deepEqual(
      [...new Set(importers.map(path.dirname))],
      ['audit', 'plugin'].map((name) => path.join('dist', name)),
    );
  });

  it('have no script that npm warns of when it installs them', async () => {
    const { scripts } = JSON.parse(readFileSync(installed(await tarballProject(), 'package.json')));
    const warnedOf = ['preinstall', 'install', 'postinstall', 'prepare'];
    assert.deepEqual(
      warnedOf.filter((name) => name in scripts),
      [],
    );
  });

  it('do not make users install Playwright', () => {
    assert.deepEqual(manifest.peerDependenciesMeta, { 'playwright-core': { optional: true } });
  });

  it('draw no warning from publint', async () => {
    const pkgDir = installed(await tarballProject());
    const { messages, pkg } = await publint({ pkgDir, pack: false, level: 'warning' });
    assert.deepEqual(
      messages.map((message) => formatMessage(message, pkg)),
      [],
    );
  });

  it('pass Are the Types Wrong, for every entry and every way to resolve it', async () => {
    // These are served by URL, and have nothing to declare.
    const scripts = Object.keys(manifest.exports).filter((subpath) => subpath.endsWith('.js'));
    const args = [(await pack()).tarball, '--no-definitely-typed', '--exclude-entrypoints'];
    await tool(ROOT, '@arethetypeswrong/cli/dist/index.js', ...args, ...scripts);
  });
});
