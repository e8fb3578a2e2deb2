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

/** Imports run one way: entries, install/, timers/, background/, loop/, host/. */
function layer(files, forbidden) {
  const regex = `(^|/)(${forbidden.join('|')})(/|\\.js$)`;
  const message = 'Imports run one way: entries, install/, timers/, background/, loop/, host/.';
  return {
    files,
    ignores: TESTS,
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
  };
}

const ABOVE_TIMERS = [
  ...OPTIONAL_ENTRIES,
  'install',
  'runtime',
  'index',
  'host/(?!host|single-step)[a-z-]+',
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
  layer(['src/*.ts', 'src/install/**'], OPTIONAL_ENTRIES),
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
  layer(['src/background/**'], [...OPTIONAL_ENTRIES, 'install', 'runtime', 'index', 'timers']),
  layer(['src/timers/**'], ABOVE_TIMERS),
  layer(['src/loop/**'], [...ABOVE_TIMERS, 'background', 'timers']),
  layer(['src/host/**'], [...ABOVE_TIMERS, 'timers', 'background', 'loop']),
  {
    files: [
      'src/*.ts',
      ...['install', 'background', 'timers', 'loop', 'host'].map((name) => `src/${name}/**`),
    ],
    ignores: [...TESTS, 'src/builtins.ts', 'src/auto.ts'],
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
