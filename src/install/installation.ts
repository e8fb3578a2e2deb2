import { createModeWatcher } from '../background/mode-watcher.js';
import { renewOutputWatch, watchOutput } from '../background/output.js';
import { heedsModes } from '../background/policy.js';
import { Object, realm, Symbol } from '../builtins.js';
import { createBrowserHost } from '../host/browser-host.js';
import type { Cancel, Host } from '../host/host.js';
import { keepUnfakedGlobals, readGlobal } from '../host/outer-clock.js';
import { createPlainHost } from '../host/plain-host.js';
import { document, isRealBrowser } from '../host/platform.js';
import { defaultSettings, OPTION_RULES } from '../options.js';
import type { Options } from '../options.js';
import type { Reporter } from '../report-port.js';
import { check, checkOptions } from '../rules.js';
import { createCore, createRuntimeOn } from '../runtime.js';
import type { Runtime } from '../runtime.js';
import type { Core, CoreSlot } from '../timers/core.js';
import { KEY_NAME } from '../version.js';
import { createGlobalsSwitch } from './globals.js';
import { createSlot, hasLostItsClock, swapCore } from './slot.js';

/** What all copies of this version on a page share. */
export interface Installation {
  /** A removed installation goes on running its timers, and the next install starts afresh. */
  isRemoved?: boolean;
  /** Holds the native functions, which the globals no longer are. */
  getHost(): Host;
  getRuntime(): Runtime;
  install(options: Options): void;
  uninstall(): void;
  /**
   * Puts the runtime on another host, until the function that it returns is called. The caller has
   * the globals meanwhile.
   */
  lend(host: Host, options: Options): () => void;
  /** Whether it may have timers on the platform's clock. */
  isInUse(): boolean;
}

export const KEY = /* @__PURE__ */ Symbol.for(KEY_NAME);
export const shared = realm as { [KEY]?: Installation };

const createPlatformHost = (read = readGlobal): Host =>
  isRealBrowser() ? createBrowserHost(read) : createPlainHost();

/** `earlier` is the runtime of a removed installation, whose timers this one can still cancel. */
export function createInstallation(host?: Host, earlier?: Runtime): Installation {
  const readNative = keepUnfakedGlobals();
  let platformHost = createPlatformHost();
  let natives = platformHost.outerClock?.() ?? platformHost;
  const keepsGlobals = host === undefined && !isRealBrowser();
  // A worklet has no timers to build ours on.
  const hasTimers = host !== undefined || typeof realm.setTimeout === 'function';
  const isRealPage = host === undefined && !keepsGlobals && document !== undefined;
  const modes = isRealPage ? createModeWatcher(getPlatformHost) : undefined;
  const settings = defaultSettings();
  let slot: CoreSlot | undefined;
  let runtime: Runtime | undefined;
  let unwatchWrites: Cancel | undefined;
  let watchedPolicy: Options['background'];
  let isInstalled = false;
  let isLent = false;

  function getPlatformHost(): Host {
    if (hasLostItsClock(platformHost)) {
      platformHost = createPlatformHost(readNative);
      natives = platformHost.outerClock?.() ?? platformHost;
    }
    return platformHost;
  }

  function makeCore(reporters: Reporter[]): Core {
    const base = host ?? getPlatformHost();
    const cancelNative: Host['cancelNative'] = (name, handle) => {
      earlier?.[name](handle as number);
      // Under a virtual host too, the globals must cancel what the page set before the install.
      (base.cancelNative ?? natives.cancelNative)?.(name, handle);
    };
    return createCore({ ...base, cancelNative }, settings, reporters, modes);
  }

  const getSlot = (): CoreSlot => (slot ??= createSlot(makeCore));
  const getRuntime = (): Runtime => (runtime ??= createRuntimeOn(getSlot(), earlier));
  const switchGlobals = createGlobalsSwitch(getRuntime);

  /** `doze` must see every write, and `auto` only a heartbeat's. With no policy, nothing is watched. */
  function watchWritesFor(policy: Options['background']): void {
    if (policy === watchedPolicy) return;
    watchedPolicy = policy;
    unwatchWrites?.();
    unwatchWrites = undefined;
    if (policy === undefined || policy === 'native') return;
    unwatchWrites = watchOutput({
      hearsOnlySockets: policy !== 'doze',
      isListening: () => slot?.core.background.writeListener.isListening() === true,
      onOutput: (channel, isWrite) =>
        slot!.core.background.writeListener.onOutput(channel, isWrite),
    });
  }

  const hasAllGlobals = (): boolean => isInstalled && settings.globals !== 'missing';

  function watchWrites(): void {
    const canHide =
      host !== undefined ||
      isRealPage ||
      (document !== undefined && settings.background === 'doze');
    watchWritesFor(hasAllGlobals() && canHide ? settings.background : undefined);
  }

  function updateGlobals(): void {
    modes?.setWatching(
      hasAllGlobals() && heedsModes(settings) && settings.backgroundModes !== 'none',
    );
    if (isLent) return;
    watchWrites();
    if (!isInstalled || !hasTimers) switchGlobals();
    else switchGlobals(keepsGlobals ? { ...settings, globals: 'missing' } : settings);
  }

  const installation: Installation = {
    getHost: getPlatformHost,
    getRuntime,
    isInUse: () => host === undefined && (runtime ?? earlier) !== undefined,
    install(options) {
      check('host', options.host ?? host, ['the one already in use', (value) => value === host]);
      Object.assign(settings, options);
      isInstalled = true;
      // Before the globals are ours, and the natives under them are out of sight.
      getPlatformHost().checkPage?.();
      updateGlobals();
      slot?.core.background.applySettings();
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
      const swapBack = swapCore(getSlot(), otherHost, merged, natives.cancelNative);
      // A test sets its mock of `fetch` when it likes, so we look again each time that it hides the page.
      const unwatch = otherHost.watchPage((state) => {
        watchWritesFor(state === 'hidden' ? merged.background : undefined);
        renewOutputWatch();
      });
      isLent = true;
      installation.isRemoved = false;
      return () => {
        isLent = false;
        unwatch();
        swapBack();
        if (isInstalled !== wasInstalled) updateGlobals();
        else watchWrites();
        installation.isRemoved = !isInstalled && (wasInstalled || wasRemoved);
      };
    },
  };
  return installation;
}

function findRuntimeWithTimers(removed: Installation | undefined): Runtime | undefined {
  const runtime = removed?.isInUse() === false ? undefined : removed?.getRuntime();
  return runtime?.pending().length === 0 ? undefined : runtime;
}

/**
 * Replaces the ten timer globals; outside a browser it only adds those that are missing. A second
 * call, from any copy of the bundle, keeps the runtime and applies the options that it names.
 */
export function install(options: Options = {}): void {
  const checked = checkOptions(options, OPTION_RULES);
  let current = shared[KEY];
  if (current === undefined || current.isRemoved === true) {
    const earlier = checked.host === undefined ? findRuntimeWithTimers(current) : undefined;
    current = shared[KEY] = createInstallation(checked.host, earlier);
  }
  current.install(checked);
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
  return createRuntimeOn(
    createSlot((reporters) =>
      createCore(
        settings.host ?? shared[KEY]?.getHost() ?? createPlatformHost(),
        settings,
        reporters,
      ),
    ),
  );
}
