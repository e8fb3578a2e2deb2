/*
 * Module federation adds entries that run in another app's page. Only the app's own entries may
 * install, so that the host keeps its timers and its options.
 */

/** No bundler tells which entries those are, so we go by the names of the plugins. */
export const isFederated = (pluginNames: readonly (string | undefined)[]): boolean =>
  pluginNames.some((name) => /federation|^ContainerPlugin$/i.test(name ?? ''));
