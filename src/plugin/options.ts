import { OPTION_RULES } from '../install/options.js';
import type { Options } from '../install/options.js';
import type { PackagePolicy } from '../plugin-page/protocol.js';
import { check, checkOptions, oneOf } from '../timers/rules.js';
import type { Rule } from '../timers/rules.js';
import { POLICIES } from '../timers/settings.js';

export interface PluginOptions extends Omit<Options, 'host' | 'workerUrl'> {
  /** Where the page serves `dist/clock-worker.js`. Default: an inline worker. */
  workerUrl?: string;
  /**
   * A policy for each package's name, or pattern such as `@sentry/*`. `page` follows the page's.
   * Unless it is set, `*` is `page` under `auto`, `doze` and `native`, and otherwise `throttle`.
   */
  packages?: Record<string, PackagePolicy>;
}

export interface CheckedOptions {
  readonly install: Options;
  readonly packages: Readonly<Record<string, PackagePolicy>>;
}

const isPlainObject = (value: unknown): boolean =>
  Object.prototype.toString.call(value) === '[object Object]';

const RULES: Record<string, Rule> = {
  ...OPTION_RULES,
  workerUrl: ['a URL as a string', (value) => typeof value === 'string' && value !== ''],
  packages: ['an object that maps names to policies', isPlainObject],
};
delete RULES.host;

/** Under these policies a library's timers lose no work, so they need no policy of their own. */
export const isSafeForPackages = ({ background = 'auto' }: Options): boolean =>
  ['auto', 'doze', 'native'].includes(background);

/** Whether the plugin has only to install. */
export const rewritesNothing = ({ install, packages }: CheckedOptions): boolean =>
  isSafeForPackages(install) && Object.keys(packages).length === 0;

export function checkPluginOptions(options: PluginOptions = {}): CheckedOptions {
  const { packages = {}, ...install } = checkOptions(options, RULES);
  for (const [name, policy] of Object.entries(packages)) {
    check(`packages[${JSON.stringify(name)}]`, policy, oneOf(...POLICIES, 'page'));
  }
  return { install, packages };
}
