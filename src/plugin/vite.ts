import path from 'node:path';
import { createEsbuildPlugin, createRolldownPlugin, createVitePlugin } from 'unplugin';
import type { HtmlTagDescriptor, IndexHtmlTransformContext, Plugin, UserConfig } from 'vite';
import { installFileName, installFirst } from './install-first.js';
import { checkPluginOptions } from './options.js';
import type { CheckedOptions, PluginOptions } from './options.js';
import { installScript } from './page-code.js';
import { createRewriter, PACKAGE_SCRIPT, rewriteFile } from './rewriter.js';
import type { Project, Rewriter } from './rewriter.js';

const CLIENT = /[\\/]vite[\\/]dist[\\/]client[\\/]client\.mjs(\?.*)?$/;
const HOT_RELOAD = [CLIENT, /^\/@react-refresh$/];

/** Pre-bundling skips ordinary plugins. Vite 8 does it with Rolldown, and earlier ones with esbuild. */
function preBundleWith(rewriter: Omit<Rewriter, 'findWarnings'>, hasRolldown: boolean): UserConfig {
  if (hasRolldown)
    return {
      optimizeDeps: {
        rolldownOptions: { plugins: [createRolldownPlugin(() => ({ ...rewriter }))()] },
      },
    };
  const plugin = createEsbuildPlugin(() => ({
    ...rewriter,
    esbuild: { onLoadFilter: PACKAGE_SCRIPT },
  }))();
  return { optimizeDeps: { esbuildOptions: { plugins: [plugin] } } };
}

/** The client is the first module of every page, and hot reload must go on whatever `*` is. */
function createDevelopmentPlugin({ install }: CheckedOptions): Plugin {
  return {
    name: 'frame-timers:development',
    apply: 'serve',
    enforce: 'pre',
    transform(code, id) {
      if (!HOT_RELOAD.some((pattern) => pattern.test(id))) return undefined;
      const rewritten =
        rewriteFile(this, { code, id, name: 'vite', policy: 'throttle' }, false)?.code ?? code;
      return { code: CLIENT.test(id) ? installScript(install) + rewritten : rewritten, map: null };
    },
  };
}

/** Vite does not know of the install's file, which would otherwise be fetched only after a chunk. */
function preloadInstall(
  html: string,
  { chunk }: IndexHtmlTransformContext,
  folder: string,
  name: string,
): HtmlTagDescriptor[] {
  const end = chunk?.code.includes(name) ? html.indexOf(`${chunk.fileName}"`) : -1;
  if (end === -1) return [];
  const href = html.slice(html.lastIndexOf('"', end) + 1, end) + path.posix.join(folder, name);
  return [
    { tag: 'link', attrs: { rel: 'modulepreload', crossorigin: true, href }, injectTo: 'head' },
  ];
}

/** Installs frame-timers before the app's code, and gives each package in `node_modules` a scope. */
export default function frameTimers(options?: PluginOptions): { name: string }[] {
  const checked = checkPluginOptions(options);
  // Vitest runs the app's modules in a simulated DOM or under its own timers.
  if (process.env.VITEST !== undefined) return [];
  const project: Project = { root: process.cwd(), needsSourceMaps: true };
  const { findWarnings, ...rewriter } = createRewriter(checked, project);
  let assetsFolder = '';

  const main = createVitePlugin<undefined, false>(() => ({
    ...rewriter,
    vite: {
      ...(installFirst(checked.install, () => assetsFolder) as Partial<Plugin>),
      transformIndexHtml: (html, context) =>
        preloadInstall(html, context, assetsFolder, installFileName(checked.install)),
      config() {
        return preBundleWith(rewriter, this?.meta?.rolldownVersion !== undefined);
      },
      configResolved({ root, command, build, logger }) {
        project.root = root;
        project.needsSourceMaps = command === 'serve' || build.sourcemap !== false;
        assetsFolder = build.lib === false ? build.assetsDir : '';
        for (const warning of findWarnings()) logger.warn(warning);
      },
    },
  }))() as Plugin;

  return [createDevelopmentPlugin(checked), main].map((plugin): Plugin => ({
    ...plugin,
    applyToEnvironment: ({ config }) => config.consumer === 'client',
  }));
}
