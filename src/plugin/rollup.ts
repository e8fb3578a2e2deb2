import type { Plugin } from 'rollup';
import { installFirst } from './install-first.js';
import { checkPluginOptions, rewritesNothing } from './options.js';
import type { PluginOptions } from './options.js';
import { findPolicies } from './policies.js';
import { nameOf } from './rewriter.js';
import { createTransformHook } from './rollup-transform.js';

/** Installs frame-timers before the app's code, and gives each package in `node_modules` a scope. */
export default function frameTimers(options?: PluginOptions): { name: string } {
  const checked = checkPluginOptions(options);
  const plugin: Plugin = { ...installFirst(checked.install), name: nameOf(checked) };
  if (rewritesNothing(checked)) return plugin;

  const policies = findPolicies(checked, process.cwd());
  const transform = createTransformHook({ getPolicies: () => policies, needsSourceMaps: true });
  const rewriting: Plugin = {
    ...plugin,
    // By then other plugins have compiled the file, or turned it into text.
    transform: { ...transform, order: 'post' },
    buildEnd() {
      for (const warning of policies.warnings) this.warn(warning);
    },
  };
  return rewriting;
}
