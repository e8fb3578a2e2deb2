import { readFile, rm } from 'node:fs/promises';
import typescript from '@rollup/plugin-typescript';
import { dts } from 'rollup-plugin-dts';
import { findInternalNames } from './scripts/lib/internal-names.js';
import { minify } from './scripts/lib/minify.js';

const ENTRIES = [
  'index',
  'auto',
  'testing/index',
  'inspector/index',
  'handlers/index',
  'playwright/index',
];
/** The compiler's declarations, one for each module. Only their bundles are kept. */
const DECLARATIONS = 'dist/declarations';

const output = { sourcemap: true, generatedCode: { preset: 'es2015', symbols: false } };

/** The first build checks all of `src`. A git install waits for the rest, so they do not repeat it. */
const compile = () => typescript({ noCheck: true });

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
async function embedScript() {
  const script = await readFile('dist/frame-timers.min.js', 'utf8');
  const code = script.replace(/^\/\/# sourceMappingURL=.*/m, '').trim();
  return `const MINIFIED_SCRIPT = ${JSON.stringify(code)};`;
}

/** Made from the built module, so that both formats hold the same code. */
function commonJs(entry) {
  return {
    input: `dist/${entry}.js`,
    // `auto` takes the core from the main entry, and carries no second copy.
    external: (id, importer) => entry === 'auto' && importer !== undefined,
    output: {
      ...output,
      file: `dist/${entry}.cjs`,
      format: 'cjs',
      sourcemap: false,
      paths: () => './index.cjs',
    },
  };
}

/** Bundling leaves out the internal types. */
function declarations(entry, position) {
  return {
    input: `${DECLARATIONS}/${entry}.d.ts`,
    output: [{ file: `dist/${entry}.d.ts` }, { file: `dist/${entry}.d.cts` }],
    plugins: [dts(), keepModule, position === ENTRIES.length - 1 && removeDeclarations],
  };
}

export default [
  {
    input: {
      index: 'src/index.ts',
      auto: 'src/auto.ts',
      'testing/index': 'src/testing/index.ts',
      'inspector/index': 'src/inspector/index.ts',
    },
    output: { ...output, dir: 'dist', preserveModules: true },
    plugins: [
      emptyDist,
      typescript({ outDir: 'dist', declaration: true, declarationDir: DECLARATIONS }),
    ],
  },
  // The minifier reads them, to learn which names are public.
  ...ENTRIES.map(declarations),
  {
    input: 'src/script.ts',
    output: { ...output, file: 'dist/frame-timers.min.js', format: 'iife', freeze: false },
    plugins: [
      compile(),
      minify(() => findInternalNames('index', /(^|\/)src\/(loop|timers|background)\//)),
      clockWorker,
    ],
  },
  {
    input: 'src/handlers/index.ts',
    output: { ...output, file: 'dist/handlers/index.js' },
    plugins: [
      compile(),
      minify(() => findInternalNames('handlers/index', /(^|\/)src\/handlers\//)),
    ],
  },
  {
    input: 'src/playwright/index.ts',
    output: { ...output, file: 'dist/playwright/index.js', intro: embedScript },
    plugins: [compile()],
  },
  {
    input: 'src/inspector/script.ts',
    output: { ...output, file: 'dist/frame-timers-inspector.min.js', format: 'iife' },
    plugins: [compile(), minify()],
  },
  ...ENTRIES.map(commonJs),
];
