/* Rewriting as a loader, for webpack, Rspack and Turbopack. It may run in another process. */
import path from 'node:path';
import type { LoaderContext } from 'webpack';
import type { CheckedOptions } from './options.js';
import { findPolicies } from './policies.js';
import type { Policies } from './policies.js';
import { rewriteFile } from './rewriter.js';
import { continueMap, mapOf } from './source-map.js';

/** Plain data, as Turbopack demands. */
export interface LoaderOptions {
  readonly options: CheckedOptions;
  readonly root: string;
}

const policiesByOptions = new Map<string, Policies>();

function policiesFor({ options, root }: LoaderOptions): Policies {
  const key = JSON.stringify([options, root]);
  if (!policiesByOptions.has(key)) policiesByOptions.set(key, findPolicies(options, root));
  return policiesByOptions.get(key)!;
}

export default function loader(
  this: LoaderContext<LoaderOptions>,
  content: Buffer,
  earlierMap?: string,
  meta?: never,
): void {
  const { resourcePath: id } = this;
  // A script may also be imported as text, or for its URL.
  const isCode = this._module?.type?.startsWith('javascript/') !== false;
  const owner = isCode ? policiesFor(this.getOptions()).ownerOf(id) : undefined;
  const warn = (text: string): void => this.emitWarning(new Error(text));
  const edited = owner && rewriteFile({ code: content.toString(), id, owner }, warn);
  if (edited === undefined) return this.callback(null, content, earlierMap, meta);
  if (this.sourceMap === false) return this.callback(null, edited.toString());
  const map = earlierMap ? continueMap(edited, earlierMap) : mapOf(edited, id);
  // The map goes into the module's hash, and webpack makes only its sources relative.
  this.callback(null, edited.toString(), { ...map, file: path.basename(id) } as never);
}

/** A file that we leave alone keeps its bytes. */
loader.raw = true;
