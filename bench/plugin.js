import { node } from '../test-package/support/commands.js';
import { pluginProject } from '../test-package/support/projects.js';
import { median, printTable, takeTurns } from './support.js';

/** A process of its own for each build, as on a command line. It prints its ms, loading included. */
const buildWith = (plugins) => `
  const { build } = await import('vite');
  await build({ configFile: false, logLevel: 'silent', plugins: ${plugins}, build: { write: false } });
  console.log(performance.now());`;

export default async function plugin() {
  const project = await pluginProject();
  const contenders = ['[]', "[(await import('frame-timers/vite')).default()]"];
  const samples = await takeTurns(contenders, 9, async (plugins) =>
    Number(await node(project, '--input-type=module', '--eval', buildWith(plugins))),
  );
  const row = samples.map((list) => median(list).toFixed(0));
  printTable(
    'Ms for a Vite build of an app with nine libraries',
    ['Without the plugin', 'With it'],
    [row],
  );
}
