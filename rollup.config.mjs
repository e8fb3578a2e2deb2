import { rm } from 'node:fs/promises';
import path from 'node:path';
import typescript from '@rollup/plugin-typescript';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { findInternalNames } from './scripts/lib/internal-names.js';
import { forBrowsersOnly, minify } from './scripts/lib/minify.js';
import { transpile } from './scripts/lib/transpile.js';

const ENTRIES = [
  'index',
  'auto',
  'missing/index',
  'testing/index',
  'inspector/index',
  'handlers/index',
  'poll/index',
  'scheduler/index',
  'playwright/index',
  'report/index',
];
/** Each is one file, which imports the core's modules. */
const ADD_ONS = ['poll/index', 'scheduler/index', 'report/index'];
const PLUGINS = ['vite', 'webpack', 'rspack', 'rollup', 'esbuild', 'next'].map(
  (name) => `plugin/${name}`,
);
const LOADER = 'plugin/loader';
/** The compiler's declarations, one for each module. Only their bundles are kept. */
const DECLARATIONS = 'dist/declarations';

const output = {
  sourcemap: true,
  // DevTools then leaves our frames out of the page's stack traces and profiles.
  sourcemapIgnoreList: () => true,
  generatedCode: { preset: 'es2015', symbols: false },
};

/** A git install waits for the build, so checking the types is left to `npm run typecheck`. */
const compileWithDeclarations = (options) =>
  typescript({
    noCheck: true,
    outDir: 'dist',
    declaration: true,
    stripInternal: true,
    declarationDir: DECLARATIONS,
    ...options,
  });

let coreInternals;
const findCoreInternals = () => (coreInternals ??= findInternalNames());

/** All of `dist` is packed, so it must hold nothing from an earlier build. */
const emptyDist = {
  name: 'empty-dist',
  buildStart: () => rm('dist', { recursive: true, force: true }),
};

const removeDeclarations = {
  name: 'remove-declarations',
  writeBundle: () => rm(DECLARATIONS, { recursive: true, force: true }),
};

/** `declare global` needs a module, and the bundle of an entry with no exports would not be one. */
const keepModule = {
  name: 'keep-module',
  renderChunk: (code) => (/^export /m.test(code) ? null : `${code}\nexport {};`),
};

/** The served worker is the inline one's source, taken from the modules that were built first. */
const clockWorker = {
  name: 'clock-worker',
  async generateBundle() {
    const { WORKER_SOURCE } = await import('./dist/host/worker-clock.js');
    this.emitFile({ type: 'asset', fileName: 'clock-worker.js', source: `${WORKER_SOURCE}\n` });
  },
};

/** As a string in the entry, the script needs no file look-up, which differs by module format. */
async function embedScript(name, input, findInternals) {
  const bundle = await rollup({
    input,
    plugins: [transpile, forBrowsersOnly, minify(findInternals)],
  });
  const options = { ...output, format: 'iife', freeze: false, sourcemap: false };
  const [{ code }] = (await bundle.generate(options)).output;
  return `const ${name} = ${JSON.stringify(code.trim())};`;
}

const isPackage = (id, importer) =>
  importer !== undefined && /^[\w@]/.test(id) && !path.isAbsolute(id);

/** `require` gives a plugin's function itself, as a `webpack.config.js` expects. */
const exportEquals = {
  name: 'export-equals',
  generateBundle(options, bundle) {
    if (!/plugin[\\/]\w+\.d\.cts$/.test(options.file)) return;
    for (const chunk of Object.values(bundle)) {
      chunk.code = chunk.code.replace(
        'export { frameTimers as default };',
        'export = frameTimers;',
      );
    }
  },
};

/** Made from the built module, so that both formats hold the same code. */
function commonJs(entry) {
  return {
    input: `dist/${entry}.js`,
    // These take the core from the main entry, and carry no second copy.
    external: (id, importer) =>
      (entry === 'auto' && importer !== undefined) ||
      (id === '../index.js' && ADD_ONS.includes(entry)) ||
      isPackage(id, importer),
    makeAbsoluteExternalsRelative: false,
    output: {
      ...output,
      file: `dist/${entry}.cjs`,
      format: 'cjs',
      sourcemap: false,
      interop: PLUGINS.includes(entry) ? 'auto' : 'default',
      paths: (id) => (entry === 'auto' ? './index.cjs' : id.replace('../index.js', '../index.cjs')),
    },
  };
}

function addOn(entry) {
  return {
    input: `src/${entry}.ts`,
    external: (id) => id.startsWith('../'),
    makeAbsoluteExternalsRelative: false,
    output: { ...output, file: `dist/${entry}.js` },
    plugins: [transpile],
  };
}

/** Bundling leaves out the internal types. */
function declarations(entry, position, all) {
  return {
    input: `${DECLARATIONS}/${entry}.d.ts`,
    output: [{ file: `dist/${entry}.d.ts` }, { file: `dist/${entry}.d.cts` }],
    plugins: [dts(), keepModule, exportEquals, position === all.length - 1 && removeDeclarations],
  };
}

export default [
  {
    input: {
      index: 'src/index.ts',
      // The add-ons use rules that the core does not.
      'timers/rules': 'src/timers/rules.ts',
      'testing/index': 'src/testing/index.ts',
      'inspector/index': 'src/inspector/index.ts',
      'plugin-page/index': 'src/plugin-page/index.ts',
      'plugin-page/next': 'src/plugin-page/next.ts',
    },
    output: { ...output, dir: 'dist', preserveModules: true },
    plugins: [emptyDist, compileWithDeclarations()],
  },
  {
    // It goes through the main entry, which the plugin may exchange for the page's one copy.
    input: 'src/auto.ts',
    external: ['./index.js'],
    makeAbsoluteExternalsRelative: false,
    output: { ...output, file: 'dist/auto.js' },
    plugins: [transpile],
  },
  {
    input: Object.fromEntries(PLUGINS.map((entry) => [entry, `src/${entry}.ts`])),
    external: isPackage,
    // The shared chunk finds the page's code by its own place, so it lies beside the entries.
    output: { ...output, dir: 'dist', chunkFileNames: 'plugin/[name].js' },
    plugins: [compileWithDeclarations({ tsconfig: 'src/plugin/tsconfig.json', filterRoot: 'src' })],
  },
  // The minifier reads them, to learn which names are public.
  ...[...ENTRIES, ...PLUGINS].map(declarations),
  {
    input: 'src/plugin-page/script.ts',
    output: { ...output, file: 'dist/plugin-page/script.min.js', format: 'iife', sourcemap: false },
    plugins: [transpile, forBrowsersOnly, minify(findCoreInternals)],
  },
  {
    input: 'src/script.ts',
    output: { ...output, file: 'dist/frame-timers.min.js', format: 'iife', freeze: false },
    plugins: [transpile, forBrowsersOnly, minify(findCoreInternals), clockWorker],
  },
  {
    input: 'src/missing/index.ts',
    // Of the built-ins that the core keeps, this entry carries only those that it uses.
    treeshake: { propertyReadSideEffects: false },
    output: [
      { ...output, file: 'dist/missing/index.js' },
      { ...output, file: 'dist/frame-timers-missing.min.js', format: 'iife', plugins: [minify()] },
    ],
    plugins: [transpile],
  },
  {
    input: 'src/handlers/index.ts',
    output: { ...output, file: 'dist/handlers/index.js' },
    plugins: [transpile],
  },
  ...ADD_ONS.map(addOn),
  {
    input: 'src/scheduler/script.ts',
    external: ['../index.js'],
    makeAbsoluteExternalsRelative: false,
    output: {
      ...output,
      file: 'dist/frame-timers-scheduler.min.js',
      format: 'iife',
      interop: 'esModule',
      globals: { '../index.js': 'self.FrameTimers' },
    },
    plugins: [transpile, minify()],
  },
  {
    input: 'src/audit/cli.ts',
    external: isPackage,
    output: {
      ...output,
      file: 'dist/audit/cli.js',
      banner: '#!/usr/bin/env node',
      intro: () => embedScript('MINIFIED_SCRIPT', 'src/audit/page/script.ts'),
    },
    plugins: [transpile],
  },
  {
    input: 'src/playwright/index.ts',
    output: {
      ...output,
      file: 'dist/playwright/index.js',
      intro: async () =>
        (await embedScript('MINIFIED_SCRIPT', 'src/playwright/page/script.ts', findCoreInternals)) +
        (await embedScript('REPORT_SCRIPT', 'src/playwright/page/record-report.ts')),
    },
    plugins: [transpile],
  },
  {
    input: 'src/inspector/script.ts',
    output: { ...output, file: 'dist/frame-timers-inspector.min.js', format: 'iife' },
    plugins: [transpile, minify()],
  },
  ...[...ENTRIES, ...PLUGINS].map(commonJs),
  {
    input: `src/${LOADER}.ts`,
    external: isPackage,
    output: {
      ...output,
      file: `dist/${LOADER}.cjs`,
      format: 'cjs',
      interop: 'auto',
      sourcemap: false,
    },
    plugins: [transpile],
  },
];
