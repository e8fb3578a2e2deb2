/* The part of rewriting that is the same for every bundler. */
import { createHash } from 'node:crypto';
import type MagicString from 'magic-string';
import type { CheckedOptions } from './options.js';
import type { ModuleParser } from './parse.js';
import { escapeRegExp } from './policies.js';
import type { Owner, Policies } from './policies.js';
import { rewrite } from './rewrite.js';

/** The files that are JavaScript once the bundler has compiled them. Vite adds a query to some. */
export const SCRIPT = /\.(?:[cm]?[jt]sx?|vue|svelte)(?:\?.*)?$/;

/** Vite's cache and webpack's know a plugin by its name, and not by its options. */
export function nameOf(options: CheckedOptions): string {
  const hash = createHash('sha256').update(JSON.stringify(options)).digest('hex');
  return `frame-timers-${hash.slice(0, 8)}`;
}

/** It matches every file that may have an owner, so that a bundler can skip the app's. */
export function packageFilesOf({ linkedFolders }: Policies): RegExp {
  return new RegExp(['node_modules', ...linkedFolders.map(escapeRegExp)].join('|'));
}

export interface PackageFile {
  readonly code: string;
  readonly id: string;
  readonly owner: Owner;
}

/** Returns nothing if the file needs no change, or cannot be handled. No file fails the build. */
export function rewriteFile(
  { code, id, owner }: PackageFile,
  warn: (message: string) => void,
  parseModule?: ModuleParser,
): MagicString | undefined {
  try {
    return rewrite(code, owner.name, owner.policy, parseModule);
  } catch (error) {
    const cause = (error as Error).message;
    warn(
      `frame-timers: ${id} cannot be parsed (${cause}), so its timers follow the page's policy.`,
    );
    return undefined;
  }
}
