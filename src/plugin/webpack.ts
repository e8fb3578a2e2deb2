import { createWebpackPlugin } from 'unplugin';
import type { Compiler } from 'webpack';
import { checkPluginOptions } from './options.js';
import type { PluginOptions } from './options.js';
import { installModule } from './page-code.js';
import { createRewriter } from './rewriter.js';

/** With a `browserslist` target, only the resolved platform tells. */
function isForPage({ platform, options }: Compiler): boolean {
  const isNamedOtherwise = [options.target]
    .flat()
    .some((target) => /node|worker|electron-main/.test(`${target}`));
  return !isNamedOtherwise && platform?.web !== false;
}

/** Installs frame-timers before the app's code, and gives each package in `node_modules` a scope. */
export default function frameTimers(options?: PluginOptions): { apply(compiler: object): void } {
  const checked = checkPluginOptions(options);

  function apply(compiler: Compiler): void {
    const { context, webpack } = compiler;
    const { findWarnings, ...rewriter } = createRewriter(checked, {
      root: context,
      needsSourceMaps: true,
    });

    // By then webpack has filled in its defaults, the target among them.
    compiler.hooks.environment.tap(rewriter.name, () => {
      if (!isForPage(compiler)) return;
      createWebpackPlugin(() => rewriter)().apply(compiler);
      // An entry with no name comes first in every entry point, however the chunks are split.
      const request = `data:text/javascript;base64,${Buffer.from(installModule(checked.install)).toString('base64')}`;
      new webpack.EntryPlugin(context, request, { name: undefined }).apply(compiler);
      compiler.hooks.thisCompilation.tap(rewriter.name, ({ warnings }) => {
        warnings.push(...findWarnings().map((text) => new webpack.WebpackError(text)));
      });
    });
  }

  return { apply };
}
