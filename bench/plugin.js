import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { node } from '../test-package/support/commands.js';
import { pluginProject } from '../test-package/support/projects.js';
import { median, printTable, takeTurns } from './support.js';

const MODULES_PER_PACKAGE = 25;

/** About 2 KB. One module in twenty sets a timer, which is a few more than in real packages. */
function moduleText(index) {
  const functions = Array.from(
    { length: 12 },
    (_, step) => `function step${step}(items) {
  return items.filter((item) => item.rank > ${step}).map((item) => ({ ...item, by: 'm${index}' }));
}`,
  );
  const timer = index % 20 === 0 ? 'setTimeout(() => step0(items), 100);' : '';
  const calls = functions.map((_, step) => `step${step}(items)`);
  return `${functions.join('\n')}\nexport default (items) => { ${timer} return [${calls}]; };`;
}

/** A fifth of the modules are the app's, and the rest lie in packages. */
function writeApp(project, size) {
  const root = path.join(project, `app-${size}`);
  const write = (file, text) => {
    mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    writeFileSync(path.join(root, file), text);
  };
  const listOf = (sources) =>
    sources.map((source, index) => `import m${index} from '${source}';`).join('\n') +
    `\nexport default [${sources.map((_, index) => `m${index}`)}];`;
  const parts = Array.from({ length: size / MODULES_PER_PACKAGE }, (_, part) => {
    const isApp = part % 5 === 0;
    const folder = isApp ? `part-${part}` : `node_modules/part-${part}`;
    const files = Array.from({ length: MODULES_PER_PACKAGE - 1 }, (_, index) => `./m${index}.js`);
    files.forEach((file, index) =>
      write(`${folder}/${file}`, moduleText(part * files.length + index)),
    );
    write(`${folder}/index.js`, listOf(files));
    write(`${folder}/package.json`, '{ "type": "module" }');
    return isApp ? `./${folder}/index.js` : `part-${part}`;
  });
  write('all.js', listOf(parts));
  write('index.html', `<script type="module">import all from './all.js'; self.all = all;</script>`);
  return root;
}

/** A process of its own for each build, as on a command line, loading included. */
const buildWith = (plugins) => `
  const { build } = await import('vite');
  await build({ configFile: false, logLevel: 'silent', plugins: ${plugins}, build: { write: false } });
  console.log(JSON.stringify([performance.now(), process.resourceUsage().maxRSS / 1024]));`;

const withPlugin = (options) => `[(await import('frame-timers/vite')).default(${options})]`;

export default async function plugin() {
  const project = await pluginProject();
  const apps = {
    '1,000 modules': writeApp(project, 1000),
    '10,000 modules': writeApp(project, 10_000),
    'Nine real libraries': project,
  };
  const contenders = ['[]', withPlugin(''), withPlugin("{ background: 'pause' }")];
  const rows = [];
  for (const [name, root] of Object.entries(apps)) {
    const samples = await takeTurns(contenders, 7, async (plugins) =>
      JSON.parse(await node(root, '--input-type=module', '--eval', buildWith(plugins))),
    );
    const cellOf = (list) =>
      [0, 1].map((at) => median(list.map((pair) => pair[at])).toFixed(0)).join(' / ');
    rows.push([name, ...samples.map(cellOf)]);
  }
  printTable(
    'A Vite build: ms / MB at the peak',
    ['App', 'No plugin', 'Install only', 'Rewriting'],
    rows,
  );
}
