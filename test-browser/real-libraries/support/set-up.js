import { installDependencies } from '../../../scripts/lib/install-dependencies.js';
import { run } from '../../../scripts/lib/run.js';

const HERE = ['--prefix', 'test-browser/real-libraries'];

async function npm(...args) {
  if (!(await run('npm', args)).ok) throw new Error(`"npm ${args.join(' ')}" failed.`);
}

/** Installs whatever is missing, and builds. */
export async function setUp() {
  await installDependencies();
  // Versions are exact in this folder's package.json, so `npm ls` notices a changed one.
  const { ok: isInstalled } = await run('npm', ['ls', '--silent', ...HERE]);
  if (!isInstalled) await npm('ci', '--ignore-scripts', '--no-audit', '--no-fund', ...HERE);
  const { installBrowsers } = await import('../../../scripts/lib/install-browsers.js');
  await installBrowsers();
  await npm('run', '--silent', 'build');
}
