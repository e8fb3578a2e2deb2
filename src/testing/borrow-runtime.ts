/* Puts the page's runtime on a virtual host for a while. Timers that were set before go on where they are. */
import { createContext } from '../background/page.js';
import type { Context } from '../background/page.js';
import { findFakeClock } from '../host/find-host.js';
import type { Cancel, Host } from '../host/host.js';
import { getInstallation } from '../install/installation.js';
import type { Installation } from '../install/installation.js';
import type { Options } from '../install/options.js';
import type { Runtime } from '../runtime.js';
import type { Core } from '../timers/core.js';
import { hooksOf } from '../timers/hooks.js';
import type { Hooks } from '../timers/hooks.js';

/** Set on the runtime, so that every copy of this entry sees it. */
const IS_BORROWED = Symbol.for('frame-timers.virtual-time');

export const isBorrowed = (runtime: Runtime): boolean => IS_BORROWED in runtime;

export interface BorrowedRuntime {
  readonly runtime: Runtime;
  readonly realHost: Host;
  /** To be called while the virtual host still runs, and once the globals are back. */
  giveBack(): void;
}

function refuseWrongState(runtime: Runtime): void {
  if (isBorrowed(runtime)) {
    throw new Error(
      'installVirtualTime: virtual time is already installed. Call restore() on it first, ' +
        'in afterEach so that it also runs after a test that fails.',
    );
  }
  if (findFakeClock() !== undefined) {
    throw new Error(
      'installVirtualTime: another fake clock has the timers. Remove it first, ' +
        'with vi.useRealTimers(), jest.useRealTimers() or clock.uninstall().',
    );
  }
}

/** An installation shows this only by starting a new context at its next install, so we try one. */
function wasUninstalled({ install, uninstall }: Installation, core: Core): boolean {
  const { context, findHost } = core;
  // Every install sets this key, and one that has never installed has no options to forget.
  if (!('host' in context.settings)) return false;
  install({});
  if (core.context === context) return false;
  uninstall();
  Object.assign(core, { context, findHost });
  return true;
}

/** A test sets its mock of `fetch` when it likes, so we wrap anew each time that it hides the page. */
function watchWhileHidden({ watchOutputFor }: Hooks, host: Host, context: Context): Cancel {
  let unwatchOutput: Cancel | undefined;
  const unwatchPage = host.watchPage(() => {
    if (host.pageState() === 'visible') unwatchOutput = void unwatchOutput?.();
    else unwatchOutput ??= watchOutputFor(context, true);
  });
  return () => {
    unwatchPage();
    unwatchOutput?.();
  };
}

export function borrowRuntime(host: Host, options: Options): BorrowedRuntime {
  const installation = getInstallation();
  const { runtime, install, uninstall } = installation;
  refuseWrongState(runtime);
  const hooks = hooksOf(runtime);
  const { core } = hooks;
  const { context, findHost } = core;
  const realHost = findHost();
  const { listeners, awakeRequests } = context;
  const defaults = createContext({}).settings;
  let appSettings = wasUninstalled(installation, core) ? defaults : context.settings;
  const settings = { ...appSettings, ...options, host };
  const earlierRequests = new Set(awakeRequests);
  core.context = { settings, awakeRequests, listeners };
  core.findHost = () => realHost;
  // In this order, the runtime hears of a return while it still knows its patterns.
  hooks.timing();
  const unwatch = watchWhileHidden(hooks, host, core.context);

  // The globals are the test's for now, so the app's own calls change them only afterwards.
  const deferred: (() => void)[] = [];
  installation.uninstall = () => {
    appSettings = defaults;
    deferred.push(uninstall);
  };
  installation.install = (own) => {
    appSettings = { ...appSettings, ...own };
    for (const key of Object.keys(settings)) Reflect.deleteProperty(settings, key);
    Object.assign(settings, appSettings, options, { host });
    deferred.push(() => install(own));
  };
  Reflect.set(runtime, IS_BORROWED, true);

  return {
    runtime,
    realHost,
    giveBack() {
      // React's scheduler stops for good if an immediate of its own is lost.
      const immediates = hooks
        .timers()
        .filter(({ kind, traits }) => kind === 'immediate' && traits.use !== 'task');
      unwatch();
      Reflect.deleteProperty(runtime, IS_BORROWED);
      Object.assign(installation, { install, uninstall });
      for (const request of awakeRequests) {
        if (!earlierRequests.has(request)) awakeRequests.delete(request);
      }
      core.context = context;
      core.findHost = findHost;
      for (const call of deferred) call();
      for (const immediate of immediates) {
        hooks.endTimer(immediate);
        hooks.startTimer(hooks.timing(), immediate);
      }
    },
  };
}
