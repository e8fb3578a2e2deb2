import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../../scripts/lib/root.js';
import { command } from './commands.js';
import { manifest } from './manifest.js';

const NOT_SOURCE = ['.git', 'dist', 'node_modules'].map((name) => path.join(ROOT, name));

const BUILD_TOOLS = /rollup|^(typescript|tslib|@types\/.*|vite|webpack|esbuild)$/;

const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), 'frame-timers-package-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

function once(make) {
  let made;
  return () => (made ??= make());
}

/** Returns the directory of a user's project: the fixtures, with `source` installed. */
async function createProject(name, source, files = '../fixtures') {
  const directory = path.join(scratch, name);
  mkdirSync(directory);
  cpSync(new URL(files, import.meta.url), directory, { recursive: true });
  writeFileSync(path.join(directory, 'package.json'), '{ "private": true, "type": "module" }');
  await command(directory, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  return directory;
}

/** The tarball of the present build, and the files in it. */
export const pack = once(async () => {
  const args = ['pack', '--json', '--ignore-scripts', '--pack-destination', scratch];
  const [{ filename, files }] = JSON.parse(await command(ROOT, 'npm', ...args));
  return { tarball: path.join(scratch, filename), files: files.map((file) => file.path) };
});

export const tarballProject = once(async () =>
  createProject('from-tarball', (await pack()).tarball),
);

/** A project that finds every package but ours in this checkout, at the versions of its lock file. */
async function createProjectWithPackages(name, files) {
  mkdirSync(path.join(scratch, name));
  symlinkSync(
    path.join(ROOT, 'node_modules'),
    path.join(scratch, name, 'node_modules'),
    'junction',
  );
  return createProject(path.join(name, 'app'), (await pack()).tarball, files);
}

export const runnersProject = once(() => createProjectWithPackages('runners', '../runners'));

/** Packages that no registry has. */
const MADE_UP = {
  'early-vendor':
    'const saved = clearTimeout;\nexport const cancelEarly = (handle) => saved(handle);',
  'has-jsx': 'export const view = () => <p onClick={() => setTimeout(view)} />;',
  'wraps-global': `const original = window.setTimeout;
    window.setTimeout = (...args) => (self.wrapped.push(args[1]), original(...args));`,
  thrower: `'use strict';\nexports.fail = () => {\n  setTimeout(() => {}, 1e6); throw new Error('thrown');\n};`,
};

export const pluginProject = once(async () => {
  const project = await createProjectWithPackages('plugin', '../plugin-app');
  cpSync(path.join(ROOT, 'test-browser/jobs'), path.join(project, 'jobs'), { recursive: true });
  for (const [name, code] of Object.entries(MADE_UP)) {
    mkdirSync(path.join(project, 'node_modules', name));
    writeFileSync(path.join(project, 'node_modules', name, 'package.json'), '{}');
    writeFileSync(path.join(project, 'node_modules', name, 'index.js'), code);
  }
  return project;
});

/** The repository is made from a copy, so that uncommitted work is tested too. */
export const gitProject = once(async () => {
  const repository = path.join(scratch, 'repository');
  cpSync(ROOT, repository, { recursive: true, filter: (file) => !NOT_SOURCE.includes(file) });
  // npm would first install every development dependency, most of which only the tests use.
  const needed = Object.entries(manifest.devDependencies).filter(([name]) =>
    BUILD_TOOLS.test(name),
  );
  const slim = { ...manifest, devDependencies: Object.fromEntries(needed) };
  writeFileSync(path.join(repository, 'package.json'), JSON.stringify(slim));
  const settings = ['user.name=Test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  const git = (...args) =>
    command(repository, 'git', ...settings.flatMap((setting) => ['-c', setting]), ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--no-verify', '--message', 'Source');
  return createProject('from-git', `git+${pathToFileURL(repository)}`);
});

export const installed = (project, file = '') =>
  path.join(project, 'node_modules/frame-timers', file);

export function installedFiles(project) {
  return readdirSync(installed(project), { recursive: true })
    .filter((file) => statSync(installed(project, file)).isFile())
    .sort();
}
