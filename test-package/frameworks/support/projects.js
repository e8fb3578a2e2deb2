import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { pack } from '../../support/projects.js';
import { openWorkshop, shell, WORKSHOP, writeFiles } from './workshop.js';

const INSTALL = 'npm install --no-audit --no-fund --prefer-offline';

/** A dependency that no registry has. */
const TICKER = {
  'node_modules/ticker/package.json': {
    name: 'ticker',
    version: '1.0.0',
    type: 'module',
    main: 'index.js',
  },
  'node_modules/ticker/index.js': 'export const tick = (callback) => setInterval(callback, 100);',
};

/** The framework's own starter, or else an empty project, with the packed archive in it. */
export async function createProject({ folder: name, starter, packages = [], files = {} }) {
  await openWorkshop();
  const folder = path.join(WORKSHOP, name);
  if (!existsSync(path.join(folder, 'package-lock.json'))) {
    rmSync(folder, { recursive: true, force: true });
    if (starter === undefined)
      writeFiles(folder, { 'package.json': { private: true, type: 'module' } });
    else await shell(WORKSHOP, `npx --yes ${starter(name)}`);
    await shell(folder, `${INSTALL} --save-exact ${packages.join(' ')}`);
  }
  await shell(folder, `${INSTALL} --no-save --ignore-scripts "${(await pack()).tarball}"`);
  writeFiles(folder, { ...TICKER, ...files });
  return folder;
}

export async function createEmptyFolder(name) {
  await openWorkshop();
  const folder = path.join(WORKSHOP, name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  return folder;
}

/** The text of all scripts and pages in a folder. */
export function readCode(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && /\.([cm]?js|html)$/.test(entry.name))
    .map((entry) => path.join(entry.parentPath ?? entry.path, entry.name))
    .filter((file) => !path.relative(folder, file).includes('node_modules'))
    .map((file) => readFileSync(file, 'utf8'))
    .join('\n');
}
