/*
 * Tries the packed archive in each framework, and under each package manager. Arguments go to Mocha,
 * as in `npm run test:frameworks -- --grep Nuxt`.
 */
import { installDependencies } from '../../scripts/lib/install-dependencies.js';
import { run } from '../../scripts/lib/run.js';

await installDependencies();
const { installBrowsers } = await import('../../scripts/lib/install-browsers.js');
await installBrowsers();
const tests = ['test-package/frameworks/*.test.js', ...process.argv.slice(2)];
const isBuilt = (await run('npm', ['run', '--silent', 'build'])).ok;
const { ok } = isBuilt
  ? await run('npm', ['run', '--silent', 'test:browser:files', '--', ...tests])
  : {};
process.exitCode = ok ? 0 : 1;
