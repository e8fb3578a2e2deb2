/* Rewriting as a hook of Rollup's, which Rolldown and Vite have too. */
import type { SourceMapInput } from 'rollup';
import { SETTER_NAME } from './mentions.js';
import type { ModuleParser } from './parse.js';
import type { Policies } from './policies.js';
import { rewriteFile, SCRIPT } from './rewriter.js';
import { mapOf } from './source-map.js';

/** It is read when a file comes, so a hook of the bundler's may still change it. */
export interface Project {
  getPolicies(): Policies;
  needsSourceMaps: boolean;
}

interface Context {
  warn(message: string): void;
  readonly meta?: object;
  parse(code: string): unknown;
}

export interface TransformHook {
  filter: { id: RegExp; code: RegExp };
  handler(
    this: Context,
    code: string,
    id: string,
    about?: { ssr?: boolean; moduleType?: string },
  ): { code: string; map: SourceMapInput } | undefined;
}

/** Only Rolldown's will do. Rollup's misplaces nodes after a byte order mark or an HTML comment. */
function findParser(context: Context): ModuleParser | undefined {
  const isRolldown = context.meta !== undefined && 'rolldownVersion' in context.meta;
  return isRolldown ? (code) => context.parse(code) : undefined;
}

export function createTransformHook(project: Project): TransformHook {
  return {
    filter: { id: SCRIPT, code: SETTER_NAME },
    handler(code, id, { ssr = false, moduleType = 'js' } = {}) {
      // Older bundlers ignore the filter. Plugins mark the modules that they make up with a null.
      if (ssr || moduleType !== 'js' || !SCRIPT.test(id) || id.startsWith('\0')) return undefined;
      const owner = project.getPolicies().ownerOf(id.replace(/\?.*/, ''));
      if (owner === undefined) return undefined;
      const edited = rewriteFile({ code, id, owner }, (text) => this.warn(text), findParser(this));
      if (edited === undefined) return undefined;
      const map = project.needsSourceMaps ? mapOf(edited, id) : { mappings: '' as const };
      return { code: edited.toString(), map };
    },
  };
}
