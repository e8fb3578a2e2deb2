import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const bundles = new Map();

async function bundle(name) {
  const { outputFiles } = await build({
    stdin: {
      contents: `
        import app from './apps/${name}.js';
        import { runApp } from './page/run-app.js';
        runApp(app);`,
      resolveDir: fileURLToPath(new URL('..', import.meta.url)),
    },
    bundle: true,
    write: false,
    define: { 'process.env.NODE_ENV': '"production"' },
  });
  return outputFiles[0].text;
}

/** Resolves to one script, with a module of `../apps/`, its libraries, the clock and the poll. */
export function bundleApp(name) {
  if (!bundles.has(name)) bundles.set(name, bundle(name));
  return bundles.get(name);
}
