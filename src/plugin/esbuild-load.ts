/* Rewriting as a callback of esbuild's, which has no step between loading a file and parsing it. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Loader, OnLoadArgs, OnLoadResult, PluginBuild } from 'esbuild';
import { watchDisabledFiles } from './esbuild-disabled.js';
import { afterOtherPlugins } from './esbuild-order.js';
import { SETTER_NAME } from './mentions.js';
import type { Policies } from './policies.js';
import { packageFilesOf, rewriteFile } from './rewriter.js';
import { mapOf } from './source-map.js';

const JAVASCRIPT = /\.[cm]?js$/;
const TO_COMPILE = /\.([cm]?ts|[jt]sx)$/;
const CODE_LOADERS: readonly Loader[] = ['default', 'js', 'jsx', 'ts', 'tsx'];

/** The longest extension counts, as in `.worker.js`. */
function findLoader({ initialOptions }: PluginBuild, file: string): Loader {
  const loaders = Object.entries(initialOptions.loader ?? {});
  const matching = loaders.filter(([extension]) => file.endsWith(extension));
  return matching.sort(([a], [b]) => b.length - a.length)[0]?.[1] ?? 'default';
}

/** A build of one file heeds its `tsconfig.json`, which `transform` does not. */
async function compile({ esbuild, initialOptions }: PluginBuild, file: string): Promise<string> {
  const isForCompiler = ([key]: [string, unknown]): boolean =>
    /^(jsx|tsconfig|absWorkingDir)/.test(key);
  const { outputFiles } = await esbuild.build({
    ...Object.fromEntries(Object.entries(initialOptions).filter(isForCompiler)),
    entryPoints: [file],
    outdir: path.dirname(file),
    sourcemap: 'inline',
    write: false,
    logLevel: 'silent',
  });
  return outputFiles[0]!.text;
}

async function load(
  build: PluginBuild,
  policies: Policies,
  { path: id, with: attributes }: OnLoadArgs,
): Promise<OnLoadResult | undefined> {
  const loader = findLoader(build, id);
  const isScript = JAVASCRIPT.test(id) || TO_COMPILE.test(id);
  const isCode = isScript && CODE_LOADERS.includes(loader) && attributes?.type === undefined;
  const owner = isCode ? policies.ownerOf(id) : undefined;
  if (owner === undefined) return undefined;
  const source = readFileSync(id, 'utf8');
  if (!SETTER_NAME.test(source)) return undefined;

  const needsCompiling = TO_COMPILE.test(id);
  // esbuild itself then reports what is wrong with the file.
  const code = needsCompiling ? await compile(build, id).catch(() => '') : source;
  const warnings: { text: string }[] = [];
  const edited = rewriteFile({ code, id, owner }, (text) => warnings.push({ text }));
  if (edited === undefined) return { warnings, pluginName: 'frame-timers' };
  // No line has moved, so the compiler's map still leads to the right ones.
  if (needsCompiling) return { contents: edited.toString(), loader: 'jsx' };
  if (!build.initialOptions.sourcemap) return { contents: edited.toString(), loader };
  const map = mapOf(edited, path.basename(id)).toUrl();
  return { contents: `${edited}\n//# sourceMappingURL=${map}`, loader };
}

export function rewriteOnLoad(build: PluginBuild, pluginName: string, policies: Policies): void {
  afterOtherPlugins(build, pluginName, (last) => {
    const isDisabled = watchDisabledFiles(last);
    const options = { filter: packageFilesOf(policies), namespace: 'file' };
    last.onLoad(options, (file) =>
      isDisabled(file.path) ? undefined : load(build, policies, file),
    );
  });
}
