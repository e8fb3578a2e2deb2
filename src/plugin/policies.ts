import type { PackagePolicy } from '../plugin-page/protocol.js';
import { findInstalledPackages } from './installed-packages.js';
import type { InstalledPackage, Package } from './installed-packages.js';
import { isSafeForPackages } from './options.js';
import type { CheckedOptions } from './options.js';

export interface Policies {
  of(found: Package): PackagePolicy;
  /** The keys of `packages` that match nothing which is installed. */
  readonly unmatched: readonly string[];
}

const WAKEFULNESS = ['freeze', 'pause', 'doze', 'native', 'throttle', 'run'];

function matches(pattern: string, name: string): boolean {
  const parts = pattern.split('*').map((part) => part.replace(/\W/g, '\\$&'));
  return new RegExp(`^${parts.join('.*')}$`).test(name);
}

export function findPolicies({ packages, install }: CheckedOptions, root: string): Policies {
  const fallback = packages['*'] ?? (isSafeForPackages(install) ? 'page' : 'throttle');
  // A name comes before any pattern, and a longer pattern before a shorter one.
  const keys = Object.keys(packages)
    .filter((key) => key !== '*')
    .sort((a, b) => Number(a.includes('*')) - Number(b.includes('*')) || b.length - a.length);
  const namedPolicy = (name: string): PackagePolicy | undefined => {
    const key = keys.find((key) => matches(key, name));
    return key === undefined ? undefined : packages[key];
  };
  // Modes, grace and `keepAwake` can lift the page's policy, and not a package's.
  const rankOf = (policy: PackagePolicy): number =>
    policy === 'page'
      ? WAKEFULNESS.indexOf(install.background ?? 'pause') + 0.5
      : WAKEFULNESS.indexOf(policy);

  const installed = keys.length > 0 ? findInstalledPackages(root) : [];
  const byFolder = new Map<string, PackagePolicy>();

  function offer({ folder, dependencies }: InstalledPackage, policy: PackagePolicy): void {
    const current = byFolder.get(folder);
    if (current !== undefined && rankOf(current) >= rankOf(policy)) return;
    byFolder.set(folder, policy);
    for (const dependency of dependencies) {
      if (namedPolicy(dependency.name) === undefined) offer(dependency, policy);
    }
  }

  for (const found of installed) {
    const policy = namedPolicy(found.name) ?? (found.isTopLevel ? fallback : undefined);
    if (policy !== undefined) offer(found, policy);
  }
  return {
    of: ({ name, folder }) => namedPolicy(name) ?? byFolder.get(folder) ?? fallback,
    unmatched: keys.filter((key) => !installed.some(({ name }) => matches(key, name))),
  };
}
