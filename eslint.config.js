import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noImportCircle } from './scripts/lib/no-import-circle.js';

const OPTIONAL_ENTRIES = [
  'testing',
  'playwright',
  'inspector',
  'report',
  'audit',
  'handlers',
  'poll',
  'scheduler',
  'plugin',
  'plugin-page',
];
const TESTS = ['**/*.test.ts', 'src/test-support/**'];

/** The core never imports an optional entry, and the host knows nothing of what is built on it. */
function forbid(files, folders, message) {
  const regex = `(^|/)(${folders.join('|')})(/|\\.js$)`;
  const rules = { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] };
  return { files, ignores: TESTS, rules };
}

const CORE = [
  'src/*.ts',
  ...['install', 'background', 'timers', 'loop', 'host', 'missing'].map((name) => `src/${name}/**`),
];

/** All global names but the three that no script can redefine. */
const PAGE_NAMES = Object.keys({
  ...globals.builtin,
  ...globals.browser,
  setImmediate: true,
}).filter((name) => !['undefined', 'NaN', 'Infinity'].includes(name));

export default defineConfig(
  { ignores: ['dist/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['**/*.js', '**/*.mjs', '**/*.cjs'],
    languageOptions: { globals: { ...globals.node, ...globals.browser, FrameTimers: 'readonly' } },
  },
  {
    files: ['src/**/*.ts'],
    ignores: TESTS,
    plugins: { local: { rules: { 'no-import-circle': noImportCircle } } },
    rules: {
      'local/no-import-circle': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  forbid(CORE, OPTIONAL_ENTRIES, 'The core never imports an optional entry.'),
  forbid(
    ['src/host/**'],
    [...OPTIONAL_ENTRIES, 'install', 'timers', 'background', 'loop'],
    'The host imports nothing that is built on it.',
  ),
  {
    files: ['src/handlers/**'],
    ignores: TESTS,
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ group: ['../*'], message: 'Handlers import nothing from the core.' }] },
      ],
    },
  },
  {
    files: CORE,
    ignores: [...TESTS, 'src/host/builtins.ts', 'src/missing/{index,page-or-worker}.ts'],
    rules: {
      'no-restricted-globals': [
        'error',
        ...PAGE_NAMES.map((name) => ({
          name,
          message: 'The page may take this name. Import it from builtins.ts, or ask the host.',
        })),
      ],
    },
  },
);
