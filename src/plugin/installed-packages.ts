/* The graph of what is installed. A package is known by its real folder. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { findProjectFolder } from './layouts.js';
import type { Layout } from './layouts.js';

export interface InstalledPackage {
  /** Those under which it is installed. The app's own name for it comes first. */
  readonly names: string[];
  readonly folder: string;
  readonly dependencies: InstalledPackage[];
  /** Whether the app depends on it, or else no package does. */
  isTopLevel: boolean;
}

/** Peers are left out: they are the app's choice, and not a part of the package. */
const PACKAGE_FIELDS = ['dependencies', 'optionalDependencies'];
const APP_FIELDS = [...PACKAGE_FIELDS, 'devDependencies'];

export function readManifest(folder: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8')));
  } catch {
    // The bundler reports a manifest that is broken, if the app uses that package.
    return {};
  }
}

function readDependencyNames(folder: string, fields: string[]): string[] {
  const manifest = readManifest(folder);
  return fields.flatMap((field) => Object.keys(manifest[field] ?? {}));
}

/** Reading the whole graph takes a noticeable part of a small build. */
export function findInstalledPackages(
  root: string,
  layout: Layout,
  reach: 'declared' | 'all',
): InstalledPackage[] {
  const project = findProjectFolder(root);
  const byFolder = new Map<string, InstalledPackage>();

  function add(name: string, from: string): InstalledPackage[] {
    const folder = layout.resolve(name, from);
    if (folder === undefined) return [];
    const found = byFolder.get(folder) ?? {
      names: [],
      folder,
      dependencies: [],
      isTopLevel: true,
    };
    byFolder.set(folder, found);
    if (!found.names.includes(name)) found.names.push(name);
    return [found];
  }

  const declared = readDependencyNames(project, APP_FIELDS).flatMap((name) => add(name, project));
  if (reach === 'declared') return declared;
  for (const name of layout.listNames(root)) add(name, root);
  // The loop also meets the packages that it adds.
  for (const { folder, dependencies } of byFolder.values()) {
    const names = readDependencyNames(folder, PACKAGE_FIELDS);
    dependencies.push(...names.flatMap((name) => add(name, folder)));
    for (const dependency of dependencies) dependency.isTopLevel = false;
  }
  for (const own of declared) own.isTopLevel = true;
  return [...byFolder.values()];
}
