/* Installs the run's settings, and decides what becomes of a page's own install. */
import { getRuntime } from '../../index.js';
import type { Options, Runtime, Scope } from '../../index.js';
import { getInstallation } from '../../install/installation.js';
import { hooksOf } from '../../timers/hooks.js';
import type { PageConfig, Settings } from './protocol.js';

type Timers = Pick<Scope, 'schedule' | 'sleep'>;

function withoutPolicy<Given>(options: Given): Given {
  return Object(options) === options ? { ...options, background: undefined } : options;
}

function dropPolicies<Target extends Timers>(timers: Target): Target {
  const { schedule, sleep } = timers;
  timers.schedule = (callback, options) => schedule(callback, withoutPolicy(options));
  timers.sleep = (ms, options) => sleep(ms, withoutPolicy(options));
  return timers;
}

/** Then every timer follows the page, and nothing keeps the page awake. */
function ignoreOwnPolicies(runtime: Runtime): void {
  const hooks = hooksOf(runtime);
  const { createScope, keepAwake } = hooks;
  dropPolicies(runtime);
  hooks.createScope = (options, use) => dropPolicies(createScope(withoutPolicy(options), use));
  hooks.keepAwake = () => keepAwake({ signal: AbortSignal.abort() });
}

/** `onInstall` hears of the page's own settings, each time that it installs. */
export function takeOver(config: PageConfig, onInstall: (own: Settings) => void): Runtime {
  const imposed: Options = config.isNative ? { background: 'native' } : config.settings;
  const installation = getInstallation();
  const { install } = installation;

  function installAsAsked(options: Options): void {
    install({ ...options, ...imposed, globals: 'all', dev: true });
    // Under `native` the core has no need to follow a run through its requests, but the audit has.
    const { watch } = hooksOf(getRuntime()).core.context;
    if (config.isNative) Object.assign(watch!, { seesRequests: true });
  }

  installAsAsked({});
  let own: Options = { background: 'auto' };
  installation.install = (options) => {
    own = { ...own, ...options };
    // Such a page keeps the browser's timers, which we could not see.
    const background = own.globals === 'missing' ? 'native' : own.background;
    installAsAsked({ ...options, background });
    const { grace, wakeEvery, requests } = own;
    onInstall({ background, grace, wakeEvery, requests });
  };
  if (config.isNative) ignoreOwnPolicies(getRuntime());
  return getRuntime();
}
