import { createEsbuildPlugin } from 'unplugin';
import type { PluginBuild } from 'esbuild';
import { checkPluginOptions } from './options.js';
import type { PluginOptions } from './options.js';
import { installModule } from './page-code.js';
import { createRewriter, PACKAGE_SCRIPT } from './rewriter.js';

const INSTALL = 'frame-timers:install';

/** Installs frame-timers before the app's code, and gives each package in `node_modules` a scope. */
export default function frameTimers(options?: PluginOptions): {
  name: string;
  setup(build: object): void | Promise<void>;
} {
  const checked = checkPluginOptions(options);

  function setup(build: PluginBuild): void | Promise<void> {
    const { initialOptions } = build;
    if (initialOptions.platform === 'node' || initialOptions.bundle !== true) return;
    const root = initialOptions.absWorkingDir ?? process.cwd();
    const { findWarnings, ...rewriter } = createRewriter(checked, { root, needsSourceMaps: true });

    // Every module imports an injected one first, in whichever chunk it ends up.
    initialOptions.inject = [INSTALL, ...(initialOptions.inject ?? [])];
    build.onResolve({ filter: /frame-timers:install$/ }, () => ({
      path: 'install',
      namespace: 'frame-timers',
    }));
    build.onLoad({ filter: /^install$/, namespace: 'frame-timers' }, () => ({
      contents: installModule(checked.install),
      resolveDir: root,
    }));
    build.onStart(() => ({ warnings: findWarnings().map((text) => ({ text })) }));
    const esbuild = { onLoadFilter: PACKAGE_SCRIPT, loader: initialOptions.loader?.['.js'] };
    return createEsbuildPlugin(() => ({ ...rewriter, esbuild }))().setup(build);
  }

  return { name: 'frame-timers', setup };
}
