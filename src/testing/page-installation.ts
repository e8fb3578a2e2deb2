import { createInstallation, KEY, shared } from '../install/installation.js';
import type { Installation } from '../install/installation.js';
import type { Runtime } from '../runtime.js';

/** Set on the installation, so that every copy of this entry sees it. */
export const IS_BORROWED = Symbol.for('frame-timers.virtual-time');

export type Borrowable = Installation & { [IS_BORROWED]?: true };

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
    if (use === 'none' && shared[KEY] === installation) delete shared[KEY];
  };
}

/** The page's installation. If it has none, one is added until `release` is called. */
export function usePageInstallation(): {
  installation: Borrowable;
  runtime: Runtime;
  release(): void;
} {
  const installation: Borrowable = shared[KEY] ?? createInstallation();
  const runtime = installation.getRuntime();
  const release = shared[KEY] === undefined ? addInstallation(installation) : () => {};
  return { installation, runtime, release };
}
