/* The part of the plugin that is the same for every bundler. */
import { createHash } from 'node:crypto';
import path from 'node:path';
import type { UnpluginOptions } from 'unplugin';
import type { PackagePolicy } from '../plugin-page/protocol.js';
import { findPackageOf } from './installed-packages.js';
import { SETTER_NAME } from './mentions.js';
import { rewritesNothing } from './options.js';
import type { CheckedOptions } from './options.js';
import type { ModuleParser } from './parse.js';
import { findPolicies } from './policies.js';
import type { Policies } from './policies.js';
import { rewrite } from './rewrite.js';

/** The scripts of packages. Vite adds a query to some. */
export const PACKAGE_SCRIPT = /[\\/]node_modules[\\/].*\.[cm]?js(\?.*)?$/;

export interface Project {
  root: string;
  needsSourceMaps: boolean;
}

export interface Rewriter extends Pick<UnpluginOptions, 'name' | 'transform'> {
  /** One for each name in `packages` that matches nothing. */
  findWarnings(): string[];
}

interface Context {
  warn(message: string): void;
  readonly meta?: object;
  parse(code: string): unknown;
}

type Result = { code: string; map: string | { mappings: '' } } | undefined;

/** Only Rolldown's will do. Rollup's misplaces nodes after a byte order mark or an HTML comment. */
function findParser(context: Context): ModuleParser | undefined {
  const isRolldown = context.meta !== undefined && 'rolldownVersion' in context.meta;
  return isRolldown ? (code) => context.parse(code) : undefined;
}

export function rewriteFile(
  context: Context,
  file: { code: string; id: string; name: string; policy: PackagePolicy },
  needsSourceMap: boolean,
): Result {
  try {
    const edited = rewrite(file.code, file.name, file.policy, findParser(context));
    if (edited === undefined) return undefined;
    const options = { source: file.id, hires: 'boundary', includeContent: true } as const;
    return {
      code: edited.toString(),
      map: needsSourceMap ? (edited.generateMap(options) as never) : { mappings: '' },
    };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    context.warn(
      `frame-timers: ${file.id} cannot be parsed (${error.message}), so its timers follow the page's policy.`,
    );
    return undefined;
  }
}

/** `project` is read when it is first needed, so a bundler's hook may still change it. */
export function createRewriter(options: CheckedOptions, project: Project): Rewriter {
  let policies: Policies | undefined;
  const getPolicies = (): Policies => (policies ??= findPolicies(options, project.root));
  // Vite's cache and webpack's know a plugin by its name, and not by its options.
  const hash = createHash('sha256').update(JSON.stringify(options)).digest('hex').slice(0, 8);

  return {
    name: `frame-timers-${hash}`,

    findWarnings: () =>
      getPolicies().unmatched.map(
        (key) =>
          `frame-timers: packages names ${JSON.stringify(key)}, which matches no installed package.`,
      ),

    transform: rewritesNothing(options)
      ? undefined
      : {
          filter: { id: PACKAGE_SCRIPT, code: SETTER_NAME },
          handler(code, id) {
            // Rollup's plugins mark the modules that they make up with a null character.
            const found = id.startsWith('\0') ? undefined : findPackageOf(id.replace(/\?.*/, ''));
            if (found === undefined || found.name === 'frame-timers') return undefined;
            // The app itself may be in a `node_modules`.
            if ((project.root + path.sep).startsWith(found.folder + path.sep)) return undefined;
            return rewriteFile(
              this,
              { code, id, name: found.name, policy: getPolicies().of(found) },
              project.needsSourceMaps,
            );
          },
        },
  };
}
