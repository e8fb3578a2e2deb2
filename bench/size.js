/* What a page ships: each script as it is served, and each entry as an app's bundler makes it. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { ROOT } from '../scripts/lib/root.js';
import { printTable } from './support.js';

const SCRIPTS = ['', '-missing', '-scheduler', '-inspector'].map(
  (name) => `frame-timers${name}.min.js`,
);
const ENTRIES = ['missing', 'poll', 'scheduler', 'report', 'handlers', 'inspector'];
const AUTO = "import 'frame-timers/auto';";

function bundle(contents) {
  const stdin = { contents, resolveDir: ROOT };
  const options = { stdin, bundle: true, minify: true, format: 'esm', write: false };
  return buildSync(options).outputFiles[0].text;
}

const gzipped = (text) => gzipSync(text, { level: 9 }).length;
const sizesOf = (text) => [gzipped(text), brotliCompressSync(text).length];

export default function size() {
  const auto = bundle(AUTO);
  const entries = ENTRIES.map((name) => {
    const code = `export * from 'frame-timers/${name}';`;
    const added = gzipped(bundle(AUTO + code)) - gzipped(auto);
    return [`frame-timers/${name}`, ...sizesOf(bundle(code)), added];
  });
  printTable(
    'Size in bytes',
    ['Script or entry', 'gzip', 'Brotli', 'gzip, added to `auto`'],
    [
      ...SCRIPTS.map((file) => [file, ...sizesOf(readFileSync(path.join(ROOT, 'dist', file))), '']),
      ['frame-timers/auto', ...sizesOf(auto), ''],
      ...entries,
    ],
  );
}
