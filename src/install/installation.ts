import { createModeWatcher } from '../background/mode-watcher.js';
import { Object, realm, Symbol } from '../builtins.js';
import { createBrowserHost } from '../host/browser-host.js';
import type { Host } from '../host/host.js';
import { createPlainHost } from '../host/plain-host.js';
import { document, isRealBrowser } from '../host/platform.js';
import { defaultSettings, OPTION_RULES } from '../options.js';
import type { Options } from '../options.js';
import { check, checkOptions } from '../rules.js';
import { createCore, createRuntimeOn } from '../runtime.js';
import type { Runtime } from '../runtime.js';
import type { CoreSlot } from '../timers/core.js';
import { createGlobalsSwitch } from './globals.js';
import { swapCore } from './swap-core.js';

/** What all copies of the bundle on a page share. Later versions must keep this shape. */
export interface Installation {
  /** A removed installation goes on running its timers, and the next install starts afresh. */
  isRemoved?: boolean;
  /** Holds the native functions, which the globals no longer are. */
  readonly browserHost: Host;
  getRuntime(): Runtime;
  install(options: Options): void;
  uninstall(): void;
  /**
   * Puts the runtime on another host, until the function that it returns is called. The caller has
   * the globals meanwhile. Version 0.1 lacks it.
   */
  lend?(host: Host, options: Options): () => void;
}

export const KEY = /* @__PURE__ */ Symbol.for('frame-timers');
export const shared = realm as { [KEY]?: Installation };

const createPlatformHost = (): Host => (isRealBrowser() ? createBrowserHost() : createPlainHost());

export function createInstallation(host?: Host): Installation {
  const browserHost = createPlatformHost();
  const keepsGlobals = host === undefined && !isRealBrowser();
  // Under a virtual host too, the globals must cancel what the page set before the install.
  const { cancelNative } = browserHost.outerClock?.() ?? browserHost;
  const isRealPage = host === undefined && !keepsGlobals && document !== undefined;
  const modes = isRealPage ? createModeWatcher(browserHost) : undefined;
  const settings = defaultSettings();
  let slot: CoreSlot | undefined;
  let runtime: Runtime | undefined;
  let isInstalled = false;
  let isLent = false;

  const getSlot = (): CoreSlot =>
    (slot ??= { core: createCore({ cancelNative, modes, ...(host ?? browserHost) }, settings) });
  const getRuntime = (): Runtime => (runtime ??= createRuntimeOn(getSlot()));
  const switchGlobals = createGlobalsSwitch(getRuntime);

  function updateGlobals(): void {
    modes?.setWatching(isInstalled && settings.backgroundModes !== 'none');
    if (isLent) return;
    if (!isInstalled) switchGlobals();
    else switchGlobals(keepsGlobals ? { ...settings, globals: 'missing' } : settings);
  }

  const installation: Installation = {
    browserHost,
    getRuntime,
    install(options) {
      check('host', options.host ?? host, ['the one already in use', (value) => value === host]);
      Object.assign(settings, options);
      isInstalled = true;
      updateGlobals();
      browserHost.checkPage?.();
      slot?.core.loop.applySettings();
    },
    uninstall() {
      // Until it is given back, an install must find this one, and not replace virtual time.
      installation.isRemoved = !isLent;
      isInstalled = false;
      updateGlobals();
    },
    lend(otherHost, options) {
      const wasInstalled = isInstalled;
      const wasRemoved = installation.isRemoved === true;
      const merged = Object.assign(Object.create(settings), options);
      const swapBack = swapCore(getSlot(), otherHost, merged, cancelNative);
      isLent = true;
      installation.isRemoved = false;
      return () => {
        isLent = false;
        swapBack();
        if (isInstalled !== wasInstalled) updateGlobals();
        installation.isRemoved = !isInstalled && (wasInstalled || wasRemoved);
      };
    },
  };
  return installation;
}

/**
 * Replaces the ten timer globals; outside a browser it only adds those that are missing. A second
 * call, from any copy of the bundle, keeps the runtime and applies the options that it names.
 */
export function install(options: Options = {}): void {
  const checked = checkOptions(options, OPTION_RULES);
  const current = shared[KEY]?.isRemoved === true ? undefined : shared[KEY];
  (shared[KEY] = current ?? createInstallation(checked.host)).install(checked);
}

/** Restores each global that is still ours. Timers that are already set still fire. */
export function uninstall(): void {
  shared[KEY]?.uninstall();
}

/** The runtime behind the globals, made on first use. */
export function getRuntime(): Runtime {
  return (shared[KEY] ??= createInstallation()).getRuntime();
}

/** Makes a separate runtime, and touches no global. */
export function createRuntime(options: Options = {}): Runtime {
  const settings = { ...defaultSettings(), ...checkOptions(options, OPTION_RULES) };
  const host = settings.host ?? shared[KEY]?.browserHost ?? createPlatformHost();
  return createRuntimeOn({ core: createCore(host, settings) });
}
