/*
 * What the polls of one name and one user say to each other. Each run has a lock of its own, so a tab that hangs
 * in one holds up no later run, and no lock has to be stolen.
 */
import { isDuration } from '../timers/rules.js';
import { onLifecycle } from './page.js';
import type { PollOptions } from './options.js';
import type { Plan } from './state.js';

export interface Result<Value> {
  readonly value: Value;
  /** Of the run that gave it. */
  readonly round: number;
  /** When that run ended, by `Date.now()`, which all tabs share and which goes on during sleep. */
  readonly at: number;
}

export interface News<Value> extends Plan {
  readonly result?: Result<Value>;
  /** Whether `refresh()` asked for the run. */
  readonly isRefresh?: boolean;
  /** Whether it repeats an earlier result, for a tab that has just joined. */
  readonly isRepeat?: boolean;
}

export type Release = () => void;

export interface Tabs<Value> {
  /** Resolves to nothing if another tab has that run. */
  claim(round: number): Promise<Release | undefined>;
  tell(news: News<Value>): void;
}

interface Listeners<Value> {
  onNews(news: News<Value>): void;
  onNewcomer(): void;
  /** The page is about to be frozen or cached, or has come back. */
  onInterrupt(): void;
}

function isNews({ round, failures, delay, result = {} }: Record<string, unknown>): boolean {
  const hasDelay = isDuration(delay) || delay === Infinity;
  return isDuration(round) && isDuration(failures) && hasDelay && Object(result) === result;
}

/** Resolves to nothing if another tab has the lock, and rejects if locks are refused. */
function tryLock(name: string): Promise<Release | undefined> {
  return new Promise((resolve, reject) => {
    // Firefox never again caches a page that `ifAvailable` has refused. So the request is
    // withdrawn instead, if a later query is answered before it.
    const attempt = new AbortController();
    const { signal } = attempt;
    Promise.all([
      navigator.locks.request(name, { signal }, () => new Promise<void>(resolve)),
      navigator.locks.query().then(() => attempt.abort()),
    ]).catch((error) => (signal.aborted ? resolve(undefined) : reject(error)));
  });
}

export function joinTabs<Value>(
  name: string,
  user: PollOptions<Value>['user'],
  signal: AbortSignal,
  { onNews, onNewcomer, onInterrupt }: Listeners<Value>,
): Tabs<Value> | undefined {
  if (user === undefined) {
    console.warn(
      `frame-timers: the shared poll "${name}" has no \`user\`, so each tab polls alone. Give the id of the user whose data it is, or null if it is everyone's.`,
    );
    return undefined;
  }
  const key = `frame-timers/poll 2 ${JSON.stringify([name, user])}`;
  let channel: BroadcastChannel | undefined;
  let hasWarned = false;

  function warn(): undefined {
    if (hasWarned) return;
    hasWarned = true;
    console.warn(
      `frame-timers: this page has no Web Locks or no BroadcastChannel, so it polls "${name}" alone. They need HTTPS and access to storage.`,
    );
  }

  /** Returns whether it could. With cookies blocked, Firefox throws. */
  function connect(): boolean {
    try {
      if (typeof navigator.locks.request !== 'function') return false;
      channel = new BroadcastChannel(key);
    } catch {
      return false;
    }
    channel.onmessage = ({ data }) => {
      if (data === key) onNewcomer();
      else if (data?.key === key && isNews(data)) onNews(data);
    };
    channel.postMessage(key);
    return true;
  }

  function disconnect(): void {
    channel?.close();
    channel = undefined;
  }

  // A lock or a message would keep the page out of the back/forward cache.
  function followPage(isLeaving: boolean): void {
    if (isLeaving === (channel === undefined)) return;
    if (isLeaving) disconnect();
    else connect();
    onInterrupt();
  }

  if (!connect()) return warn();
  signal.addEventListener('abort', disconnect);
  onLifecycle(followPage, signal);

  return {
    // A sandboxed frame has the functions, and is refused.
    claim: (round) => tryLock(`${key} ${round}`).catch(() => warn() ?? (() => {})),
    tell: (news) => channel?.postMessage({ ...news, key }),
  };
}
