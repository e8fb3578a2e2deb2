import type { PluginBuild } from 'esbuild';
import { rewriteOnLoad } from './esbuild-load.js';
import { checkPluginOptions, rewritesNothing } from './options.js';
import type { PluginOptions } from './options.js';
import { installModule, ownFile } from './page-code.js';
import { findPolicies } from './policies.js';

const NAME = 'frame-timers';
/** It stays in the caller's options. To a later build that does not install, it is an empty module. */
const INSTALL = 'data:text/javascript,//frame-timers:install';

/** Installs frame-timers before the app's code, and gives each package in `node_modules` a scope. */
export default function frameTimers(options?: PluginOptions): {
  name: string;
  setup(build: object): void | Promise<void>;
} {
  const checked = checkPluginOptions(options);

  function setup(build: PluginBuild): void {
    const { initialOptions } = build;
    if (initialOptions.platform === 'node' || initialOptions.bundle !== true) return;

    // Every module imports an injected one first, in whichever chunk it ends up.
    initialOptions.inject = [INSTALL, ...(initialOptions.inject ?? [])];
    build.onResolve({ filter: /frame-timers:install$/ }, () => ({
      path: 'install',
      namespace: 'frame-timers',
    }));
    build.onLoad({ filter: /^install$/, namespace: 'frame-timers' }, () => ({
      contents: installModule(checked.install, './index.js'),
      resolveDir: ownFile('plugin-page'),
    }));
    if (rewritesNothing(checked)) return;
    const policies = findPolicies(checked, initialOptions.absWorkingDir ?? process.cwd());
    build.onStart(() => ({ warnings: policies.warnings.map((text) => ({ text })) }));
    rewriteOnLoad(build, NAME, policies);
  }

  return { name: NAME, setup };
}
