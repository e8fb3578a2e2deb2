/* The plugin for webpack, and for Rspack, which has the same interface. */
import type { Compiler, EntryNormalized } from 'webpack';
import { isFederated } from './federation.js';
import { createLoaderRule } from './loader-rule.js';
import { checkPluginOptions, rewritesNothing } from './options.js';
import type { CheckedOptions, PluginOptions } from './options.js';
import { installModule, ownFile } from './page-code.js';
import { findPolicies } from './policies.js';

type Entries = Exclude<EntryNormalized, () => unknown>;

const NAME = 'frame-timers';

/** It looks like a path, so that a rule which makes every package external passes it by. */
const PAGE_ALIAS = '/frame-timers/plugin-page';

const OTHER_TARGET = /^(async-node|node|webworker|electron-main)/;

/** With a `browserslist` target, only the resolved platform tells. */
function isForPage({ platform, options }: Compiler): boolean {
  const targets = [options.target].flat();
  const isNamedOtherwise = targets.some((name) => OTHER_TARGET.test(`${name}`));
  return targets.includes('web') || (!isNamedOtherwise && platform?.web !== false);
}

function addToOwnEntries({ options }: Compiler, request: string): void {
  const addTo = (entries: Entries): Entries =>
    Object.fromEntries(
      Object.entries(entries).map(([name, entry]) => [
        name,
        entry.import === undefined ? entry : { ...entry, import: [request, ...entry.import] },
      ]),
    );
  const { entry } = options;
  options.entry = typeof entry === 'function' ? async () => addTo(await entry()) : addTo(entry);
}

function addPageAlias({ options: { resolve } }: Compiler): void {
  const file = ownFile('plugin-page/index.js');
  resolve.alias = Array.isArray(resolve.alias)
    ? [{ name: PAGE_ALIAS, alias: file }, ...resolve.alias]
    : { [PAGE_ALIAS]: file, ...resolve.alias };
}

function installFirst(compiler: Compiler, { install }: CheckedOptions): void {
  const { context, webpack, options } = compiler;
  addPageAlias(compiler);
  const code = Buffer.from(installModule(install, PAGE_ALIAS)).toString('base64');
  const request = `data:text/javascript;base64,${code}`;
  const pluginNames = options.plugins.map((plugin) => (plugin || undefined)?.constructor.name);
  if (isFederated(pluginNames)) return addToOwnEntries(compiler, request);
  // An entry with no name comes first in every entry point, also in those that plugins add.
  new webpack.EntryPlugin(context, request, { name: undefined }).apply(compiler);
}

function rewritePackages(compiler: Compiler, options: CheckedOptions): void {
  const { context: root, webpack } = compiler;
  const policies = findPolicies(options, root);
  compiler.options.module.rules.push(createLoaderRule({ options, root }, policies));
  compiler.hooks.thisCompilation.tap(NAME, ({ warnings }) => {
    warnings.push(...policies.warnings.map((text) => new webpack.WebpackError(text)));
  });
}

export function createWebpackPlugin(options?: PluginOptions): { apply(compiler: object): void } {
  const checked = checkPluginOptions(options);
  return {
    apply(compiler: Compiler) {
      // By then the bundler has filled in its defaults, the target among them.
      compiler.hooks.environment.tap(NAME, () => {
        if (!isForPage(compiler)) return;
        installFirst(compiler, checked);
        if (!rewritesNothing(checked)) rewritePackages(compiler, checked);
      });
    },
  };
}
