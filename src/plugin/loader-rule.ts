import type { RuleSetRule } from 'webpack';
import type { LoaderOptions } from './loader.js';
import { ownFile } from './page-code.js';
import type { Policies } from './policies.js';
import { nameOf, packageFilesOf, SCRIPT } from './rewriter.js';

export const findLoader = (): string => ownFile('plugin/loader.cjs');

/** It comes after other loaders, which have by then compiled the file, or turned it into text. */
export function createLoaderRule(options: LoaderOptions, policies: Policies): RuleSetRule {
  return {
    enforce: 'post',
    test: SCRIPT,
    include: packageFilesOf(policies),
    use: [{ loader: findLoader(), options: { ...options }, ident: nameOf(options.options) }],
  };
}
