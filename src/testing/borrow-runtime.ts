import type { Cancel, Host } from '../host/host.js';
import { findFakeClock } from '../host/outer-clock.js';
import { KEY, shared } from '../install/installation.js';
import type { Options } from '../options.js';
import type { Runtime } from '../runtime.js';
import { IS_BORROWED, usePageInstallation } from './page-installation.js';
import type { Borrowable } from './page-installation.js';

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
}

/** Puts the page's runtime on `host`. */
export function borrowRuntime(host: Host, options: Options): BorrowedRuntime {
  refuseWrongState(shared[KEY]);
  const { installation, runtime, release } = usePageInstallation();
  const browserHost = installation.getHost();
  const realClock = browserHost.outerClock?.();
  const giveBack = installation.lend(host, options);
  installation[IS_BORROWED] = true;
  return {
    runtime,
    setRealTimer: (callback, delay) =>
      realClock?.startTimer(callback, delay)[0] ?? browserHost.setTimer(callback, delay),
    giveBack() {
      delete installation[IS_BORROWED];
      giveBack();
      release();
    },
  };
}
