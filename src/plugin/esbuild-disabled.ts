/*
 * A `browser` field can map a file or a package to `false`, which makes it an empty module. esbuild
 * still offers that file to plugins, with no sign of it, and would use what one of them loads.
 */
import path from 'node:path';
import type { PluginBuild } from 'esbuild';
import { readManifest } from './installed-packages.js';
import { findPackageOf, findProjectFolder } from './layouts.js';

interface Disabling {
  readonly folder: string;
  readonly keys: string[];
}

const withoutEnding = (file: string): string => file.replace(/([\\/]index)?(\.[cm]?js)?$/, '');

/** Returns a function that tells whether a file is disabled. */
export function watchDisabledFiles(build: PluginBuild): (file: string) => boolean {
  const byDirectory = new Map<string, Disabling>();
  const disabledNames = new Set<string>();

  function disablingFor(file: string): Disabling {
    const directory = path.dirname(file);
    if (!byDirectory.has(directory)) {
      const folder = findProjectFolder(directory);
      const entries = Object.entries(Object(readManifest(folder).browser));
      const keys = entries.filter(([, target]) => target === false).map(([key]) => key);
      byDirectory.set(directory, { folder, keys });
    }
    return byDirectory.get(directory)!;
  }

  build.onResolve({ filter: /^[^./]/, namespace: 'file' }, ({ importer, path: name }) => {
    if (importer !== '' && disablingFor(importer).keys.includes(name)) disabledNames.add(name);
    return undefined;
  });

  return (file) => {
    const { folder, keys } = disablingFor(file);
    const isNamed = (key: string): boolean =>
      withoutEnding(path.join(folder, key)) === withoutEnding(file);
    const packageName = findPackageOf(file)?.name;
    const isInPackage = (name: string): boolean => `${name}/`.startsWith(`${packageName}/`);
    return keys.some(isNamed) || [...disabledNames].some(isInPackage);
  };
}
