/*
 * Builds for an install from git, where npm runs `npm install` in a clone, and `prepack` never. It is
 * the `postprepare` script, because npm warns whoever installs an archive that has a `prepare` one.
 * `npm ci` is how `npm test` and `npm start` set up a clone, and they go on to build it themselves.
 */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from './lib/root.js';
import { run } from './lib/run.js';

if (process.env.npm_command !== 'ci' && !existsSync(path.join(ROOT, 'dist'))) {
  const { ok } = await run('npm', ['run', '--silent', 'build']);
  process.exitCode = ok ? 0 : 1;
}
