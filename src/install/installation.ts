import { Object, realm, Symbol } from '../builtins.js';
import { createBrowserHost } from '../host/browser-host.js';
import type { Host } from '../host/host.js';
import { defaultSettings, OPTION_RULES } from '../options.js';
import type { Options } from '../options.js';
import { check, checkOptions } from '../rules.js';
import { assembleRuntime } from '../runtime.js';
import type { Runtime } from '../runtime.js';
import { createGlobalsSwitch } from './globals.js';

/** What all copies of the bundle on a page share. Later versions must keep this shape. */
interface Installation {
  /** A removed installation goes on running its timers, and the next install starts afresh. */
  isRemoved?: boolean;
  /** Holds the native functions, which the globals no longer are. */
  readonly browserHost: Host;
  getRuntime(): Runtime;
  install(options: Options): void;
  uninstall(): void;
}

const KEY = /* @__PURE__ */ Symbol.for('frame-timers');
const shared = realm as { [KEY]?: Installation };

function createInstallation(host?: Host): Installation {
  const browserHost = createBrowserHost();
  const settings = defaultSettings();
  let runtime: Runtime | undefined;
  let onSettingsChange: (() => void) | undefined;

  function getRuntime(): Runtime {
    if (!runtime) {
      // Under a virtual host too, the globals must cancel what the page set before the install.
      const withNatives = { cancelNative: browserHost.cancelNative, ...(host ?? browserHost) };
      [runtime, onSettingsChange] = assembleRuntime(withNatives, settings);
    }
    return runtime;
  }

  const switchGlobals = createGlobalsSwitch(getRuntime);
  const installation: Installation = {
    browserHost,
    getRuntime,
    install(options) {
      check('host', options.host ?? host, ['the one already in use', (value) => value === host]);
      switchGlobals(Object.assign(settings, options));
      onSettingsChange?.();
    },
    uninstall() {
      installation.isRemoved = true;
      switchGlobals();
    },
  };
  return installation;
}

/**
 * Replaces the ten timer globals. A second call, from any copy of the bundle, keeps the runtime and
 * applies the options that it names.
 */
export function install(options: Options = {}): void {
  const checked = checkOptions(options, OPTION_RULES);
  if (!shared[KEY] || shared[KEY].isRemoved) {
    shared[KEY] = createInstallation(checked.host);
  }
  shared[KEY].install(checked);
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
  const host = settings.host ?? shared[KEY]?.browserHost ?? createBrowserHost();
  return assembleRuntime(host, settings)[0];
}
