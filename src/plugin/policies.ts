/* Which package a file belongs to, and which policy that package has. */
import type { PackagePolicy } from '../plugin-page/protocol.js';
import { findInstalledPackages } from './installed-packages.js';
import type { InstalledPackage } from './installed-packages.js';
import { findLayout, findPackageOf, isInNodeModules, isInside } from './layouts.js';
import { isSafeForPackages } from './options.js';
import type { CheckedOptions } from './options.js';
import { POLICIES } from '../timers/settings.js';

export interface Owner {
  readonly name: string;
  readonly policy: PackagePolicy;
}

export interface Policies {
  /** Unset for a file that counts as the app's. */
  ownerOf(file: string): Owner | undefined;
  /** Of the linked packages that are named, and so do not count as the app. */
  readonly linkedFolders: readonly string[];
  /** One for each key of `packages` that matches nothing which is installed. */
  readonly warnings: readonly string[];
}

/** Nuxt turns the app's own `setInterval` and `requestIdleCallback` into imports from this folder. */
const IMPORTED_FOR_THE_APP = /[\\/]nuxt(-nightly)?[\\/]dist[\\/]app[\\/]compat[\\/]/;

export const escapeRegExp = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');

function matches(pattern: string, name: string): boolean {
  return new RegExp(`^${pattern.split('*').map(escapeRegExp).join('.*')}$`).test(name);
}

export function findPolicies({ packages, install }: CheckedOptions, root: string): Policies {
  const fallback = packages['*'] ?? (isSafeForPackages(install) ? 'page' : 'throttle');
  // A name comes before any pattern, and a longer pattern before a shorter one.
  const keys = Object.keys(packages)
    .filter((key) => key !== '*')
    .sort((a, b) => Number(a.includes('*')) - Number(b.includes('*')) || b.length - a.length);
  const layout = findLayout(root);
  // With no name to pass a policy on, only the app's aliases matter.
  const installed = findInstalledPackages(root, layout, keys.length > 0 ? 'all' : 'declared');
  const owners = new Map<string, Owner>();

  function namedPolicy(names: string[]): PackagePolicy | undefined {
    const key = keys.find((key) => names.some((name) => matches(key, name)));
    return key === undefined ? undefined : packages[key];
  }

  /** Modes, grace and `keepAwake` can lift the page's policy, and not a package's. */
  function rankOf(policy: PackagePolicy): number {
    if (policy === 'page') return POLICIES.indexOf(install.background ?? 'auto') + 0.5;
    return POLICIES.indexOf(policy);
  }

  function offer({ names, folder, dependencies }: InstalledPackage, policy: PackagePolicy): void {
    const current = owners.get(folder);
    if (current !== undefined && rankOf(current.policy) >= rankOf(policy)) return;
    owners.set(folder, { name: names[0]!, policy });
    for (const dependency of dependencies) {
      if (namedPolicy(dependency.names) === undefined) offer(dependency, policy);
    }
  }

  for (const found of installed) {
    const policy = namedPolicy(found.names) ?? (found.isTopLevel ? fallback : undefined);
    if (policy !== undefined) offer(found, policy);
  }
  // The app itself may be a package of a workspace, or lie in a `node_modules`.
  const holdsTheApp = (folder: string): boolean => isInside(root, folder);
  const linkedFolders = installed
    .filter(({ folder, names }) => !isInNodeModules(folder) && namedPolicy(names) !== undefined)
    .map(({ folder }) => folder)
    .filter((folder) => !holdsTheApp(folder))
    .sort((a, b) => b.length - a.length);

  function ownerOf(id: string): Owner | undefined {
    const file = layout.realPathOf(id);
    if (!isInNodeModules(file)) {
      const folder = linkedFolders.find((folder) => isInside(file, folder));
      return folder === undefined ? undefined : owners.get(folder);
    }
    const found = findPackageOf(file);
    if (found === undefined || found.name === 'frame-timers') return undefined;
    if (holdsTheApp(found.folder) || IMPORTED_FOR_THE_APP.test(file)) return undefined;
    const { name, folder } = found;
    return owners.get(folder) ?? { name, policy: namedPolicy([name]) ?? fallback };
  }

  const isMatched = (key: string): boolean =>
    installed.some(({ names }) => names.some((name) => matches(key, name)));
  const warnings = keys
    .filter((key) => !isMatched(key))
    .map(
      (key) =>
        `frame-timers: packages names ${JSON.stringify(key)}, which matches no installed package.`,
    );
  return { ownerOf, linkedFolders, warnings };
}
