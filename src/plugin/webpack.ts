import type { PluginOptions } from './options.js';
import { createWebpackPlugin } from './webpack-plugin.js';

/** Installs frame-timers before the app's code, and gives each package in `node_modules` a scope. */
export default function frameTimers(options?: PluginOptions): { apply(compiler: object): void } {
  return createWebpackPlugin(options);
}
