/* What is in `node_modules`, under npm's layout or pnpm's. A package is known by its real folder. */
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';

export interface Package {
  /** The name by which it is imported. */
  readonly name: string;
  readonly folder: string;
}

export interface InstalledPackage extends Package {
  readonly dependencies: InstalledPackage[];
  /** Whether the app depends on it, or else no package does. */
  isTopLevel: boolean;
}

/** A folder such as `.vite` holds a tool's own files. */
const IN_PACKAGE =
  /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/.][^\\/]*)(?=[\\/]|$)(?!.*[\\/]node_modules[\\/])/;

export function findPackageOf(file: string): Package | undefined {
  const [folder, name] = IN_PACKAGE.exec(file) ?? [];
  return folder === undefined
    ? undefined
    : { name: name!.replace('\\', '/'), folder: path.resolve(folder) };
}

function moduleFoldersAbove(folder: string): string[] {
  const parent = path.dirname(folder);
  return [
    path.join(folder, 'node_modules'),
    ...(parent === folder ? [] : moduleFoldersAbove(parent)),
  ];
}

function listNames(modules: string): string[] {
  const names = existsSync(modules)
    ? readdirSync(modules).filter((name) => !name.startsWith('.'))
    : [];
  return names.flatMap((name) =>
    name.startsWith('@')
      ? listNames(path.join(modules, name)).map((inner) => `${name}/${inner}`)
      : name,
  );
}

/** Peers are left out: they are the app's choice, and not a part of the package. */
function readDependencyNames(folder: string, fields: string[]): string[] {
  try {
    const manifest = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
    return fields.flatMap((field) => Object.keys(manifest[field] ?? {}));
  } catch {
    // The bundler reports a manifest that is broken, if the app uses that package.
    return [];
  }
}

export function findInstalledPackages(root: string): InstalledPackage[] {
  const byFolder = new Map<string, InstalledPackage>();

  function resolve(name: string, from: string): InstalledPackage[] {
    const link = moduleFoldersAbove(from)
      .map((modules) => path.join(modules, name))
      .find(existsSync);
    if (link === undefined) return [];
    const folder = realpathSync(link);
    if (!byFolder.has(folder)) {
      const found: InstalledPackage = {
        name: findPackageOf(folder)?.name ?? name,
        folder,
        dependencies: [],
        isTopLevel: true,
      };
      byFolder.set(folder, found);
      const names = readDependencyNames(folder, ['dependencies', 'optionalDependencies']);
      found.dependencies.push(...names.flatMap((name) => resolve(name, folder)));
    }
    return [byFolder.get(folder)!];
  }

  for (const name of moduleFoldersAbove(root).flatMap(listNames)) resolve(name, root);
  for (const { dependencies } of byFolder.values()) {
    for (const dependency of dependencies) dependency.isTopLevel = false;
  }
  const declared = readDependencyNames(root, [
    'dependencies',
    'devDependencies',
    'optionalDependencies',
  ]);
  for (const own of declared.flatMap((name) => resolve(name, root))) own.isTopLevel = true;
  return [...byFolder.values()];
}
