import type { Plugin, ResolvedConfig } from 'vite';
import { installFirst } from './install-first.js';
import { checkPluginOptions, rewritesNothing } from './options.js';
import type { PluginOptions } from './options.js';
import { findPolicies } from './policies.js';
import type { Policies } from './policies.js';
import { nameOf } from './rewriter.js';
import { createTransformHook } from './rollup-transform.js';
import type { Project } from './rollup-transform.js';
import { createDevelopmentPlugin } from './vite-development.js';

/** Vite 5 has no environments, so there we take ourselves out of a server's build. */
function leaveServerBuild(config: ResolvedConfig, plugin: Plugin): void {
  if (config.environments !== undefined || config.build.ssr === false) return;
  const plugins = config.plugins as Plugin[];
  // Vite may be going through this list, so its length stays.
  plugins[plugins.findIndex(({ name }) => name === plugin.name)] = { name: plugin.name };
}

/** Installs frame-timers before the app's code, and gives each package in `node_modules` a scope. */
export default function frameTimers(options?: PluginOptions): { name: string }[] {
  const checked = checkPluginOptions(options);
  // Vitest runs the app's modules in a simulated DOM or under its own timers.
  if (process.env.VITEST !== undefined) return [];
  let root = process.cwd();
  let policies: Policies | undefined;
  const project: Project = {
    getPolicies: () => (policies ??= findPolicies(checked, root)),
    needsSourceMaps: true,
  };

  const install: Plugin = {
    ...(installFirst(checked.install) as Plugin),
    apply: 'build',
    // Before Vite's own loader of files.
    enforce: 'pre',
    configResolved: (config) => leaveServerBuild(config, install),
  };

  const rewriting: Plugin = {
    name: nameOf(checked),
    // By then other plugins have compiled the file, or turned it into text.
    enforce: 'post',
    transform: createTransformHook(project) as Plugin['transform'],
    configResolved(config) {
      const { command, build, logger, environments } = config;
      const { sourcemap } = environments?.client?.build ?? build;
      project.needsSourceMaps = command === 'serve' || sourcemap !== false;
      // Frameworks resolve a config for the client and one for the server.
      if (policies !== undefined) return;
      root = config.root;
      for (const warning of project.getPolicies().warnings) logger.warn(warning);
    },
  };

  const plugins = [createDevelopmentPlugin(checked, project), install];
  if (!rewritesNothing(checked)) plugins.push(rewriting);
  return plugins.map((plugin): Plugin => ({
    ...plugin,
    applyToEnvironment: ({ config }) => config.consumer === 'client',
  }));
}
