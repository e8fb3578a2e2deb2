import { readFileSync } from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT } from '../../scripts/lib/root.js';

/** A file of `dist` as a page gets it. An app's bundler minifies a module, and the core is counted apart. */
export function readMinified(name) {
  const file = path.join(ROOT, 'dist', name);
  if (name.endsWith('.min.js'))
    return readFileSync(file, 'utf8').replace(/^\/\/# sourceMappingURL.*/m, '');
  const options = { bundle: true, minify: true, format: 'esm', write: false };
  const external = [path.join(ROOT, 'dist/index.js')];
  return buildSync({ ...options, entryPoints: [file], external }).outputFiles[0].text;
}
