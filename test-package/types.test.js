/* global describe, it */
import { copyFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../scripts/lib/root.js';
import { tool } from './support/commands.js';
import { tarballProject } from './support/projects.js';

const STRICT = ['--noEmit', '--strict', '--isolatedModules', '--target', 'es2021'];
const BUNDLER = ['--module', 'esnext', '--moduleResolution', 'bundler'];
const NODE = ['--types', 'node', '--typeRoots', path.join(ROOT, 'node_modules/@types')];

const directory = async () => path.join(await tarballProject(), 'types');

/** Without `skipLibCheck`, so that an error inside our declarations shows. */
const compile = async (...args) =>
  tool(await directory(), 'typescript/bin/tsc', ...STRICT, '--skipDefaultLibCheck', ...args);

describe('the types', () => {
  it('resolve under "bundler", where auto declares a setImmediate that returns a number', () =>
    compile(...BUNDLER, 'every-entry.ts', 'without-node.ts'));

  it('resolve under "nodenext" from both module formats, and agree with @types/node', async () => {
    const source = path.join(await directory(), 'every-entry');
    copyFileSync(`${source}.ts`, `${source}.cts`);
    const files = ['with-node.ts', 'every-entry.ts', 'every-entry.cts'];
    await compile('--module', 'nodenext', ...NODE, ...files);
  });

  it('of missing declare setImmediate, with and without @types/node', async () => {
    await compile(...BUNDLER, 'missing.ts');
    await compile('--module', 'nodenext', ...NODE, 'missing-with-node.ts');
  });
});
