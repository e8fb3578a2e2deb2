import { createRollupPlugin } from 'unplugin';
import { installFirst } from './install-first.js';
import { checkPluginOptions } from './options.js';
import type { PluginOptions } from './options.js';
import { createRewriter } from './rewriter.js';

/** Installs frame-timers before the app's code, and gives each package in `node_modules` a scope. */
export default function frameTimers(options?: PluginOptions): { name: string } {
  const checked = checkPluginOptions(options);
  const { findWarnings, ...rewriter } = createRewriter(checked, {
    root: process.cwd(),
    needsSourceMaps: true,
  });
  return createRollupPlugin<undefined, false>(() => ({
    ...rewriter,
    rollup: {
      ...installFirst(checked.install, () => ''),
      buildStart() {
        for (const warning of findWarnings()) this.warn(warning);
      },
    },
  }))() as { name: string };
}
