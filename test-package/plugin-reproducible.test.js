/* global describe, it, before */
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { rspack } from '@rspack/core';
import * as esbuild from 'esbuild';
import { rollup } from 'rollup';
import * as vite from 'vite';
import webpack from 'webpack';
import { loadPlugin } from './support/plugin-builds.js';
import { installed, pluginProject } from './support/projects.js';

const FILES = {
  'package.json': '{}',
  'main.js': "import { wait } from 'waits'; self.wait = wait;",
  'node_modules/waits/package.json': '{}',
  'node_modules/waits/index.js': 'export const wait = () => setTimeout(Object, 1e6);',
};

const buildLikeWebpack = (bundler) => async (root, plugin, out) => {
  const stats = await promisify(bundler)({
    mode: 'production',
    context: root,
    entry: './main.js',
    devtool: 'source-map',
    output: { path: out, filename: '[name].[chunkhash].[contenthash].js' },
    optimization: { minimize: false },
    plugins: [plugin],
  });
  if (stats.hasErrors()) throw new Error(stats.toString('errors-only'));
};

/** Each writes files with hashes in their names, and source maps. */
const BUILDS = {
  webpack: buildLikeWebpack(webpack),
  rspack: buildLikeWebpack(rspack),
  esbuild: (root, plugin, outdir) =>
    esbuild.build({
      absWorkingDir: root,
      entryPoints: ['main.js'],
      entryNames: '[name].[hash]',
      bundle: true,
      sourcemap: true,
      outdir,
      plugins: [plugin],
    }),
  vite: (root, plugin, outDir) =>
    vite.build({
      root,
      configFile: false,
      logLevel: 'silent',
      plugins: [plugin],
      build: {
        outDir,
        assetsDir: '',
        sourcemap: true,
        rolldownOptions: { input: `${root}/main.js` },
      },
    }),
  async rollup(root, plugin, dir) {
    const bundle = await rollup({ input: `${root}/main.js`, plugins: [plugin, nodeResolve()] });
    await bundle.write({ dir, entryFileNames: '[name].[hash].js', sourcemap: true });
  },
};

describe('one project, built with the plugin in two folders,', () => {
  let project, roots;

  before(async () => {
    project = await pluginProject();
    roots = ['one', 'deeper/two'].map((name) => path.join(project, 'copies', name));
    for (const root of roots) {
      cpSync(installed(project), installed(root), { recursive: true });
      mkdirSync(path.join(root, 'node_modules/waits'));
      for (const [file, text] of Object.entries(FILES)) writeFileSync(path.join(root, file), text);
    }
  });

  for (const [name, build] of Object.entries(BUILDS)) {
    for (const background of ['auto', 'pause']) {
      it(`gives the same files, which name neither, by ${name} under ${background}`, async () => {
        const outputs = [];
        for (const root of roots) {
          const out = path.join(root, `${name}-${background}`);
          await build(root, (await loadPlugin(root, name))({ background }), out);
          const read = (file) => [file, readFileSync(path.join(out, file), 'utf8')];
          outputs.push(new Map(readdirSync(out).map(read)));
        }
        const [one, two] = outputs;
        assert.deepEqual([...one.keys()], [...two.keys()]);
        const isWrong = ([file, text]) => text !== two.get(file) || text.includes(project);
        assert.deepEqual(
          [...one].filter(isWrong).map(([file]) => file),
          [],
        );
        assert.ok([...one.values()].join().includes('the one already in use'));
      });
    }
  }
});
