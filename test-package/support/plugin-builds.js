/* Each builds a project's entry with the plugin from its archive, split into chunks. */
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import commonjs from '@rollup/plugin-commonjs';
import json from '@rollup/plugin-json';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import * as esbuild from 'esbuild';
import { rollup } from 'rollup';
import * as vite from 'vite';
import webpack from 'webpack';
import { installed } from './projects.js';

export async function loadPlugin(project, bundler) {
  return (await import(pathToFileURL(installed(project, `dist/plugin/${bundler}.js`)))).default;
}

const vendorChunk = (id) => (id.includes('node_modules') ? 'vendor' : undefined);

function writePage(folder, scripts, attributes = '') {
  const tags = scripts.map((file) => `<script ${attributes} src="${file}"></script>`);
  writeFileSync(path.join(folder, 'index.html'), `<!doctype html><body>${tags.join('')}`);
}

/** Each leaves an `index.html` in `folder`, and resolves to the plugin's warnings. */
export const PLUGIN_BUILDS = {
  async vite(project, plugin, folder) {
    const warnings = [];
    const customLogger = { ...vite.createLogger('silent'), warn: (text) => warnings.push(text) };
    const output = { codeSplitting: { groups: [{ name: 'vendor', test: /node_modules/ }] } };
    // On a slow machine, this check would warn of each plugin by name.
    const checks = { bundlerTimings: false };
    const build = { outDir: folder, rolldownOptions: { output, checks } };
    await vite.build({
      root: project,
      configFile: false,
      base: './',
      customLogger,
      logLevel: 'warn',
      plugins: [plugin],
      build,
    });
    return warnings;
  },

  async webpack(project, plugin, folder) {
    const stats = await promisify(webpack)({
      mode: 'production',
      context: project,
      entry: './main.js',
      output: { path: folder },
      // Its hints list modules by path, which may hold this package's name.
      performance: false,
      optimization: { minimize: false, splitChunks: { chunks: 'all' } },
      plugins: [plugin],
    });
    if (stats.hasErrors()) throw new Error(stats.toString('errors-only'));
    writePage(folder, stats.compilation.entrypoints.get('main').getFiles());
    return stats.compilation.warnings.map(({ message }) => message);
  },

  async rollup(project, plugin, folder) {
    const warnings = [];
    const bundle = await rollup({
      input: path.join(project, 'main.js'),
      plugins: [plugin, nodeResolve({ browser: true, preferBuiltins: false }), commonjs(), json()],
      treeshake: false,
      onwarn: ({ message }) => warnings.push(message),
    });
    const banner = "var process = { env: { NODE_ENV: 'production' } };";
    await bundle.write({ dir: folder, manualChunks: vendorChunk, banner });
    writePage(folder, ['main.js'], 'type="module"');
    return warnings;
  },

  async esbuild(project, plugin, folder) {
    const { warnings } = await esbuild.build({
      absWorkingDir: project,
      // A second entry makes a chunk of what the two share.
      entryPoints: { main: 'main.js', vendor: 'early-vendor' },
      outdir: folder,
      bundle: true,
      splitting: true,
      format: 'esm',
      logLevel: 'silent',
      plugins: [plugin],
    });
    writePage(folder, ['main.js'], 'type="module"');
    return warnings.map(({ text }) => text);
  },
};
