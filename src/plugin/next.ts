import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { LoaderOptions } from './loader.js';
import { createLoaderRule, findLoader } from './loader-rule.js';
import { SETTER_NAME } from './mentions.js';
import { checkPluginOptions, rewritesNothing } from './options.js';
import type { CheckedOptions, PluginOptions } from './options.js';
import { findPolicies } from './policies.js';
import type { Policies } from './policies.js';

/** In a browser, this entry installs. */
const CLIENT_ENTRY = 'frame-timers/next';

interface WebpackConfig {
  module: { rules: unknown[] };
}

interface NextConfig {
  env?: object;
  instrumentationClientInject?: string[];
  turbopack?: { rules?: Record<string, unknown> };
  webpack?: ((config: WebpackConfig, context: { isServer: boolean }) => WebpackConfig) | null;
}

/** Next.js loads its config in several processes, each of which inherits the environment. */
function warnOnce(message: string): void {
  const given = process.env.FRAME_TIMERS_WARNINGS ?? '';
  if (given.includes(message)) return;
  process.env.FRAME_TIMERS_WARNINGS = given + message;
  console.warn(message);
}

function hasVersion(root: string, major: number, minor: number): boolean {
  try {
    const { version } = createRequire(path.join(root, 'next.config.js'))('next/package.json');
    const [foundMajor = 0, foundMinor = 0] = (version as string).split('.').map(Number);
    return foundMajor > major || (foundMajor === major && foundMinor >= minor);
  } catch {
    // Next.js was started from outside the project. It names any option that it does not know.
    return true;
  }
}

function importsClientEntry(root: string): boolean {
  return ['.', 'src']
    .flatMap((folder) => ['js', 'ts'].map((type) => `${folder}/instrumentation-client.${type}`))
    .map((name) => path.join(root, name))
    .some((file) => existsSync(file) && readFileSync(file, 'utf8').includes(CLIENT_ENTRY));
}

function addInstall(config: NextConfig, { install }: CheckedOptions, root: string): NextConfig {
  const env = { ...config.env, FRAME_TIMERS_OPTIONS: JSON.stringify(install) };
  if (hasVersion(root, 16, 3)) {
    const instrumentationClientInject = [
      CLIENT_ENTRY,
      ...(config.instrumentationClientInject ?? []),
    ];
    return { ...config, env, instrumentationClientInject };
  }
  if (!importsClientEntry(root)) {
    warnOnce(
      `frame-timers: before Next.js 16.3, nothing is installed until instrumentation-client.js begins with: import '${CLIENT_ENTRY}';`,
    );
  }
  return { ...config, env };
}

function addToTurbopack(
  config: NextConfig,
  options: LoaderOptions,
  policies: Policies,
): NextConfig {
  if (!hasVersion(options.root, 16, 0)) {
    warnOnce("frame-timers: under Turbopack before Next.js 16, packages follow the page's policy.");
    return config;
  }
  // To Turbopack, `foreign` is what lies in `node_modules`.
  const [files, places] =
    policies.linkedFolders.length > 0
      ? ['*.{js,mjs,cjs,jsx,ts,tsx}', []]
      : ['*.{js,mjs,cjs}', ['foreign']];
  const rule = {
    condition: { all: ['browser', ...places, { content: SETTER_NAME }] },
    loaders: [{ loader: findLoader(), options }],
  };
  const rules = config.turbopack?.rules ?? {};
  const both = [rules[files] ?? [], rule].flat();
  return { ...config, turbopack: { ...config.turbopack, rules: { ...rules, [files]: both } } };
}

function addToWebpack(config: NextConfig, options: LoaderOptions, policies: Policies): NextConfig {
  return {
    ...config,
    webpack(given, context) {
      const result = config.webpack?.(given, context) ?? given;
      if (!context.isServer) result.module.rules.push(createLoaderRule(options, policies));
      return result;
    },
  };
}

function extend(config: NextConfig, options: CheckedOptions): NextConfig {
  const root = process.cwd();
  const installing = addInstall(config, options, root);
  if (rewritesNothing(options)) return installing;
  const policies = findPolicies(options, root);
  policies.warnings.forEach(warnOnce);
  // Next.js sets the variable, and complains of a config for the bundler that is not in use.
  const addRewriting = process.env.TURBOPACK ? addToTurbopack : addToWebpack;
  return addRewriting(installing, { options, root }, policies);
}

/**
 * Installs frame-timers before the app's code, and gives each package in `node_modules` a scope.
 * `nextConfig` is whatever `next.config.js` would export: an object, a promise or a function.
 */
export function withFrameTimers<Config extends object>(
  nextConfig: Config,
  options?: PluginOptions,
): Config {
  const checked = checkPluginOptions(options);
  function wrap(config: unknown): unknown {
    if (typeof config === 'function') return (...args: unknown[]) => wrap(config(...args));
    return config instanceof Promise ? config.then(wrap) : extend(config ?? {}, checked);
  }
  return wrap(nextConfig) as Config;
}
