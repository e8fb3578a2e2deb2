/* Puts the page's runtime on a virtual host for a while. Timers that were set before go on where they are. */
import type { Context } from '../background/page.js';
import { findFakeClock } from '../host/find-host.js';
import type { Cancel, Host } from '../host/host.js';
import { getInstallation } from '../install/installation.js';
import type { Options } from '../install/options.js';
import type { Runtime } from '../runtime.js';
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
  const { settings, listeners, awakeRequests } = context;
  core.context = {
    settings: { ...settings, ...options, host },
    awakeRequests: new Set(awakeRequests),
    listeners,
    isEntered: false,
  };
  core.findHost = () => realHost;
  // In this order, the runtime hears of a return while it still knows its patterns.
  hooks.timing();
  const unwatch = watchWhileHidden(hooks, host, core.context);

  // The globals are the test's for now, so the app's own calls change them only afterwards.
  const deferred: (() => void)[] = [];
  installation.uninstall = () => void deferred.push(uninstall);
  installation.install = (own) => {
    Object.assign(core.context.settings, own, options, { host });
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
