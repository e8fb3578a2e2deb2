/* global before, describe, it */
import assert from 'node:assert/strict';
import { node } from './support/commands.js';
import { ENTRIES } from './support/manifest.js';
import { tarballProject } from './support/projects.js';

/** Newer versions of Node can require a module, which would hide a missing CommonJS build. */
const AS_IN_OLDER_NODE = ['--no-experimental-require-module'].filter((flag) =>
  process.allowedNodeEnvironmentFlags.has(flag),
);

const run = async (...args) => node(await tarballProject(), ...AS_IN_OLDER_NODE, ...args);

describe('under Node', () => {
  let imported, required;

  before(async () => {
    // The plugin's own dependencies are modules, and need a Node that can require one.
    const specifiers = ENTRIES.filter(({ file }) => !/plugin\W\w+\.js$/.test(file)).map(
      ({ specifier }) => specifier,
    );
    const load = async (format) => JSON.parse(await run('node/load.js', format, ...specifiers));
    [imported, required] = await Promise.all([load('import'), load('require')]);
  });

  it('every entry imports without changing a global', () => {
    assert.deepEqual(imported.changed, []);
  });

  it('every entry can be required, with the same exports and no global changed', () => {
    assert.deepEqual(required, { names: imported.names, changed: [] });
  });

  it('a CommonJS configuration can require each plugin', async () => {
    const source = `['vite', 'webpack', 'rollup', 'esbuild'].map((name) => typeof require('frame-timers/' + name)()).join()`;
    assert.equal(
      (await node(await tarballProject(), '--print', source)).trim(),
      'object,object,object,object',
    );
  });

  it('a CommonJS user runs a timer in virtual time', async () => {
    assert.equal((await run('node/virtual-time.cjs')).trim(), 'An hour has passed.');
  });

  it('the internal files cannot be imported', async () => {
    await assert.rejects(
      run('node/load.js', 'import', 'frame-timers/dist/runtime.js'),
      /ERR_PACKAGE_PATH_NOT_EXPORTED/,
    );
  });
});
