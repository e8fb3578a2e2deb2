/* Where package managers put packages: in `node_modules`, or where Plug'n'Play says. */
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import Module from 'node:module';
import path from 'node:path';

export interface Layout {
  /** The real folder of the package that code in `from` gets by that name. */
  resolve(name: string, from: string): string | undefined;
  /** The names that code in a folder can import without declaring them. */
  listNames(from: string): string[];
  /** Plug'n'Play gives a package with peers a path for each set of them. This is the one behind those. */
  realPathOf(file: string): string;
}

interface PnpApi {
  resolveToUnqualified(name: string, issuer: string, options: object): string | null;
  resolveVirtual?(file: string): string | null;
}

/** A folder such as `.vite` holds a tool's own files. Yarn's archives have this path inside too. */
const IN_PACKAGE =
  /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/.][^\\/]*)(?=[\\/]|$)(?!.*[\\/]node_modules[\\/])/;

export const isInNodeModules = (file: string): boolean => /[\\/]node_modules[\\/]/.test(file);

export const isInside = (file: string, folder: string): boolean =>
  (file + path.sep).startsWith(folder + path.sep);

/** The package in `node_modules` that holds a file, and the name of its folder. */
export function findPackageOf(file: string): { name: string; folder: string } | undefined {
  const [folder, name] = IN_PACKAGE.exec(file) ?? [];
  return folder === undefined ? undefined : { name: name!.replace('\\', '/'), folder };
}

function foldersUpFrom(folder: string): string[] {
  const parent = path.dirname(folder);
  return [folder, ...(parent === folder ? [] : foldersUpFrom(parent))];
}

/** A bundler's root may lie below the app's `package.json`. */
export function findProjectFolder(root: string): string {
  const hasManifest = (folder: string): boolean => existsSync(path.join(folder, 'package.json'));
  return foldersUpFrom(root).find(hasManifest) ?? root;
}

function listFolder(modules: string): string[] {
  const names = existsSync(modules) ? readdirSync(modules) : [];
  return names.flatMap((name) => {
    if (name.startsWith('.')) return [];
    if (!name.startsWith('@')) return [name];
    return listFolder(path.join(modules, name)).map((inner) => `${name}/${inner}`);
  });
}

function nodeModulesLayout(): Layout {
  /** For each folder, the packages that it can import: the nearest of each name. */
  const linksByFolder = new Map<string, ReadonlyMap<string, string>>();

  function linksIn(folder: string): ReadonlyMap<string, string> {
    if (!linksByFolder.has(folder)) {
      const modules = path.join(folder, 'node_modules');
      const links = listFolder(modules).map((name) => [name, path.join(modules, name)] as const);
      linksByFolder.set(folder, new Map(links));
    }
    return linksByFolder.get(folder)!;
  }

  return {
    resolve(name, from) {
      const holder = foldersUpFrom(from).find((folder) => linksIn(folder).has(name));
      const link = holder === undefined ? undefined : linksIn(holder).get(name)!;
      return link !== undefined && existsSync(link) ? realpathSync.native(link) : undefined;
    },
    listNames: (from) => foldersUpFrom(from).flatMap((folder) => [...linksIn(folder).keys()]),
    realPathOf: (file) => path.resolve(file),
  };
}

function pnpLayout(api: PnpApi): Layout {
  const realPathOf = (file: string): string => path.resolve(api.resolveVirtual?.(file) ?? file);
  /** Only its virtual path tells Yarn which dependencies a package with peers has. */
  const issuers = new Map<string, string>();
  return {
    resolve(name, from) {
      try {
        const issuer = issuers.get(from) ?? from + path.sep;
        const location = api.resolveToUnqualified(name, issuer, { considerBuiltins: false })!;
        issuers.set(realPathOf(location), path.resolve(location) + path.sep);
        return realPathOf(location);
      } catch {
        // It is optional, and not installed.
        return undefined;
      }
    },
    listNames: () => [],
    realPathOf,
  };
}

export function findLayout(root: string): Layout {
  // Yarn adds this function to Node's module: https://yarnpkg.com/advanced/pnpapi#requiremodule
  const { findPnpApi } = Module as { findPnpApi?: (file: string) => PnpApi | null };
  const api = findPnpApi?.(root + path.sep) ?? undefined;
  return api === undefined ? nodeModulesLayout() : pnpLayout(api);
}
