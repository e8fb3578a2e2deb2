import { realm, removeFrom } from '../../builtins.js';
import type { Mode, Watching } from './mode.js';

/** A lock that is held for longer is a leader's, and no work that another tab waits for. */
const MAX_HOLD = 60_000;
/** `poll` holds its lock for one run, and its timers have policies of their own. */
const POLL_LOCKS = /^frame-timers\/poll /;

type OnGrant = (lock: Lock | null) => unknown;

/** A Web Lock that the page holds, for which another tab may be waiting. */
export function watchWebLocks({ watchCalls, onChange, now }: Watching): Mode {
  const grants: { readonly at: number }[] = [];

  /** The browser holds the lock until the callback's result settles, and then passes that on. */
  async function hold(callback: OnGrant, lock: Lock | null): Promise<unknown> {
    if (lock === null || POLL_LOCKS.test(lock.name)) return callback(lock);
    const grant = { at: now() };
    grants.push(grant);
    onChange();
    try {
      return await callback(lock);
    } finally {
      removeFrom(grants, grant);
      onChange();
    }
  }

  function wrapCallback(args: unknown[]): void {
    const place = args.length > 2 ? 2 : 1;
    const callback = args[place];
    if (typeof callback === 'function') {
      args[place] = (lock: Lock | null) => hold(callback as OnGrant, lock);
    }
  }

  watchCalls(realm.LockManager?.prototype, 'request', (result) => result, wrapCallback);

  return {
    reason: 'lock',
    isActive: () => grants.some(({ at }) => now() - at < MAX_HOLD),
  };
}
