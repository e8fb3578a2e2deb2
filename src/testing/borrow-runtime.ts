import { HOST_VERSION } from '../host/host.js';
import type { Cancel, Host } from '../host/host.js';
import { findFakeClock } from '../host/outer-clock.js';
import { createInstallation, KEY, shared } from '../install/installation.js';
import type { Installation } from '../install/installation.js';
import type { Options } from '../options.js';
import type { Runtime } from '../runtime.js';

/** Set on the installation, so that every copy of this entry sees it. */
const IS_BORROWED = Symbol.for('frame-timers.virtual-time');

type Borrowable = Installation & { [IS_BORROWED]?: true };

export interface BorrowedRuntime {
  readonly runtime: Runtime;
  setRealTimer(callback: () => void, delay: number): Cancel;
  giveBack(): void;
}

function refuseWrongState(installation: Borrowable | undefined): void {
  if (installation?.[IS_BORROWED] === true) {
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
  if (installation !== undefined && installation.getHost?.().version !== HOST_VERSION) {
    throw new Error(
      'installVirtualTime: the page has installed another version of frame-timers. Use the same version for both.',
    );
  }
}

/** Returns a function that removes it again, unless the code under test has come to rely on it. */
function addInstallation(installation: Borrowable): () => void {
  const { getRuntime, install } = installation;
  let use: 'none' | 'read' | 'installed' = 'none';
  installation.getRuntime = () => {
    if (use === 'none') use = 'read';
    return getRuntime();
  };
  installation.install = (options) => {
    // A later test is free to choose a host, as it would be had this one never run.
    const isFree = use !== 'installed' && installation[IS_BORROWED] === undefined;
    if (isFree && options.host !== undefined) {
      (shared[KEY] = createInstallation(options.host)).install(options);
      return;
    }
    use = 'installed';
    install(options);
  };
  shared[KEY] = installation;
  return () => {
    if (use === 'none') delete shared[KEY];
  };
}

/** Puts the page's runtime on `host`. */
export function borrowRuntime(host: Host, options: Options): BorrowedRuntime {
  refuseWrongState(shared[KEY]);
  const installation: Borrowable = shared[KEY] ?? createInstallation();
  const runtime = installation.getRuntime();
  const remove = shared[KEY] === undefined ? addInstallation(installation) : undefined;
  const { browserHost } = installation;
  const realClock = browserHost.outerClock?.();
  const giveBack = installation.lend!(host, options);
  installation[IS_BORROWED] = true;
  return {
    runtime,
    setRealTimer: (callback, delay) =>
      realClock?.startTimer(callback, delay)[0] ?? browserHost.setTimer(callback, delay),
    giveBack() {
      delete installation[IS_BORROWED];
      giveBack();
      remove?.();
    },
  };
}
