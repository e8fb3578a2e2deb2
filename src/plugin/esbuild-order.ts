/*
 * The first plugin that loads a file wins, and no other may lose a file to us. esbuild asks plugins
 * in the order of their set-up, so our callbacks are added at the end of the last one's.
 */
import type { BuildOptions, Plugin, PluginBuild } from 'esbuild';

type Addition = (last: PluginBuild) => void;

/** By build, because several that run at once may share their plugins. */
const additions = new WeakMap<BuildOptions, Addition[]>();
const extended = new WeakSet<Plugin>();

function extend(plugin: Plugin): void {
  const { setup } = plugin;
  const isReplaced = Reflect.set(plugin, 'setup', async (build: PluginBuild) => {
    await setup(build);
    additions.get(build.initialOptions)?.shift()?.(build);
  });
  if (isReplaced) extended.add(plugin);
}

export function afterOtherPlugins(build: PluginBuild, ownName: string, add: Addition): void {
  const { initialOptions } = build;
  const last = initialOptions.plugins?.at(-1);
  if (last === undefined || last.name === ownName) return add(build);
  if (!extended.has(last)) extend(last);
  if (!extended.has(last)) return add(build);
  additions.set(initialOptions, [...(additions.get(initialOptions) ?? []), add]);
}
