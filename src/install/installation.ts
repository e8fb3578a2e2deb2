import { createContext } from '../background/page.js';
import { Object, realm, Symbol } from '../host/builtins.js';
import { createHostFinder } from '../host/find-host.js';
import type { FindHost } from '../host/find-host.js';
import { IS_REAL_BROWSER } from '../host/platform.js';
import { createRuntimeOn } from '../runtime.js';
import type { Runtime } from '../runtime.js';
import { applyContext } from '../timers/core.js';
import type { Core } from '../timers/core.js';
import { check, checkOptions } from '../timers/rules.js';
import { KEY_NAME } from '../timers/version.js';
import { createGlobalsSwitch } from './globals.js';
import { OPTION_RULES } from './options.js';
import type { Options } from './options.js';
import { createWatchSwitch } from './watching.js';
import type { Rule } from '../timers/rules.js';

/** What all copies of this version on a page share. */
export interface Installation {
  readonly runtime: Runtime;
  readonly findHost: FindHost;
  install(options: Options): void;
  uninstall(): void;
}

export const KEY = /* @__PURE__ */ Symbol.for(KEY_NAME);
export const shared = realm as { [KEY]?: Installation };

function createCore(options: Options, findHost: FindHost = createHostFinder()): Core {
  return { context: createContext(options), findHost, timings: [] };
}

function createInstallation(): Installation {
  const core = createCore({});
  const runtime = createRuntimeOn(core);
  const switchGlobals = createGlobalsSwitch(runtime);
  const switchWatching = createWatchSwitch(core);
  /** `wrapped` is removed, but for a wrapper that the page has put around one of our functions. */
  let status: 'unused' | 'installed' | 'removed' | 'wrapped' = 'unused';

  /** Timers that are set already keep their settings and their native functions. */
  function start(host: Options['host']): void {
    if (status !== 'unused') core.context = createContext({});
    if (status === 'removed') core.findHost = createHostFinder();
    core.context.settings.host = host;
    // Outside a browser the finder follows the globals, which are about to be ours.
    const platformHost = host && core.findHost();
    if (platformHost) core.findHost = () => platformHost;
  }

  return {
    runtime,
    findHost: (followsGlobals) => core.findHost(followsGlobals),
    install(options) {
      if (status !== 'installed') start(options.host);
      const { settings } = core.context;
      const { host } = settings;
      check('host', options.host ?? host, ['the one already in use', (value) => value === host]);
      Object.assign(settings, options);
      status = 'installed';
      switchWatching(core.context);
      // A worklet has no timers to build ours on, and Node keeps its own.
      if (host || 'setTimeout' in realm) {
        switchGlobals(host || IS_REAL_BROWSER ? settings : { ...settings, globals: 'missing' });
      }
      applyContext(core);
    },
    uninstall() {
      switchWatching();
      status = switchGlobals() ? 'wrapped' : 'removed';
    },
  };
}

export const getInstallation = (): Installation => (shared[KEY] ??= createInstallation());

/**
 * Replaces the ten timer globals; outside a browser it only adds those that are missing. A second
 * call, from any copy of the bundle, keeps the runtime and applies the options that it names.
 */
export function install(options: Options = {}): void {
  const checked = checkOptions(options, OPTION_RULES);
  getInstallation().install(checked);
}

/** Restores each global that is still ours. Timers that are already set still fire. */
export function uninstall(): void {
  shared[KEY]?.uninstall();
}

/** The runtime behind the globals, made on first use. */
export const getRuntime = (): Runtime => getInstallation().runtime;

/** Makes a separate runtime, and touches no global. */
export function createRuntime(options: Options = {}): Runtime {
  // Only an installation watches requests.
  const requests: Rule = ['given to install()', () => false];
  // Once the globals are ours, only the installation has the native functions.
  const findHost = IS_REAL_BROWSER ? shared[KEY]?.findHost : undefined;
  return createRuntimeOn(
    createCore(checkOptions(options, { ...OPTION_RULES, requests }), findHost),
  );
}
