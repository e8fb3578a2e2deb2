/* What Vite's development server needs: it bundles nothing but dependencies, and those apart. */
import type { PluginBuild } from 'esbuild';
import type { Plugin, Rollup, UserConfig } from 'vite';
import { rewriteOnLoad } from './esbuild-load.js';
import { isFederated } from './federation.js';
import { rewritesNothing } from './options.js';
import type { CheckedOptions } from './options.js';
import { createInstallScript } from './page-code.js';
import { nameOf, rewriteFile } from './rewriter.js';
import { createTransformHook } from './rollup-transform.js';
import type { Project } from './rollup-transform.js';

const HOT_RELOAD = [/^\/@react-refresh$/, /^\0virtual:react-router\/.*hmr-runtime$/];

const withoutQuery = (id: string): string => id.replace(/\?.*/, '');

/** Vite may be installed under any name, so only it can tell which file its client is. */
async function isViteClient(context: Rollup.PluginContext, id: string): Promise<boolean> {
  if (!withoutQuery(id).endsWith('/client.mjs')) return false;
  const client = await context.resolve('/@vite/client');
  return client !== null && withoutQuery(client.id) === withoutQuery(id);
}

/** A remote's modules bring their server's client into the host's page. */
const IF_OWN_PAGE = 'if (new URL(import.meta.url).origin === location.origin) ';

/** Pre-bundling skips ordinary plugins. Vite 8 does it with Rolldown, and earlier ones with esbuild. */
function rewriteInPreBundle(name: string, project: Project, hasRolldown: boolean): UserConfig {
  if (hasRolldown) {
    const plugins = [{ name, transform: createTransformHook(project) as never }];
    return { optimizeDeps: { rolldownOptions: { plugins } } };
  }
  const setup = (build: PluginBuild): void => rewriteOnLoad(build, name, project.getPolicies());
  return { optimizeDeps: { esbuildOptions: { plugins: [{ name, setup }] } } };
}

/** The client is the first module of every page, and hot reload must go on whatever `*` is. */
export function createDevelopmentPlugin(options: CheckedOptions, project: Project): Plugin {
  let condition = '';
  return {
    name: 'frame-timers:development',
    apply: (_, { command, isPreview }) => command === 'serve' && isPreview !== true,
    enforce: 'pre',

    config() {
      if (rewritesNothing(options)) return undefined;
      const hasRolldown = this?.meta?.rolldownVersion !== undefined;
      return rewriteInPreBundle(nameOf(options), project, hasRolldown);
    },

    configResolved({ plugins, experimental }) {
      if (experimental.bundledDev) {
        throw new Error(
          'frame-timers: the plugin cannot install under experimental.bundledDev. Turn that off, or use the script tag.',
        );
      }
      condition = isFederated(plugins.map(({ name }) => name)) ? IF_OWN_PAGE : '';
    },

    async transform(code, id) {
      const isClient = await isViteClient(this, id);
      if (!isClient && !HOT_RELOAD.some((pattern) => pattern.test(id))) return undefined;
      const file = { code, id, owner: { name: 'vite', policy: 'throttle' } } as const;
      const edited = rewritesNothing(options)
        ? undefined
        : rewriteFile(file, (text) => this.warn(text));
      const install = isClient ? condition + createInstallScript(options.install).source : '';
      return { code: install + (edited ?? code), map: null };
    },
  };
}
