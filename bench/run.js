import { selectedEngines } from '../scripts/lib/find-browsers.js';

const SECTIONS = ['dashboard', 'pages', 'load', 'lateness', 'missing', 'scale', 'size'];
const ALL = [...SECTIONS, 'soak'];

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !ALL.includes(name));
if (unknown) {
  console.error(`No benchmark is named "${unknown}". There are: ${ALL.join(', ')}.`);
  process.exit(2);
}
for (const name of asked.length ? asked : SECTIONS) {
  const { default: section } = await import(`./${name}.js`);
  await section(selectedEngines());
}
