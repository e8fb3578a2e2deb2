import { brotliCompressSync, gzipSync } from 'node:zlib';
import { readMinified } from '../test-package/support/minified.js';
import { printTable } from './support.js';

const FILES = [
  'frame-timers.min.js',
  'frame-timers-missing.min.js',
  'handlers/index.js',
  'poll/index.js',
  'report/index.js',
  'frame-timers-scheduler.min.js',
  'frame-timers-inspector.min.js',
];

export default function size() {
  const rows = FILES.map((file) => {
    const bytes = readMinified(file);
    return [file, gzipSync(bytes, { level: 9 }).length, brotliCompressSync(bytes).length];
  });
  printTable('Size in bytes', ['File', 'gzip', 'Brotli'], rows);
}
