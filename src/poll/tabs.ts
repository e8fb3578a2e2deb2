/*
 * What the polls of one name say to each other. Each run has a lock of its own, so a tab that hangs
 * in one holds up no later run, and no lock has to be stolen.
 */
import { isDuration } from '../rules.js';
import { listenToPage, reportToPage } from './page.js';
import type { Plan } from './state.js';

export interface News<Value> extends Plan {
  readonly result?: { readonly value: Value };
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

export function joinTabs<Value>(
  name: string,
  signal: AbortSignal,
  { onNews, onNewcomer, onInterrupt }: Listeners<Value>,
): Tabs<Value> | undefined {
  const key = `frame-timers/poll 1 ${name}`;
  const locks = globalThis.navigator?.locks;
  let channel: BroadcastChannel | undefined;
  let hasWarned = false;

  function warn(): undefined {
    if (!hasWarned)
      console.warn(
        `frame-timers: this page has no Web Locks, so it polls "${name}" alone. They need HTTPS.`,
      );
    hasWarned = true;
  }

  function connect(): void {
    channel = new BroadcastChannel(key);
    channel.onmessage = ({ data }) => {
      if (data === key) onNewcomer();
      else if (data?.key === key && [data.round, data.failures, data.delay].every(isDuration))
        onNews(data);
    };
    channel.postMessage(key);
  }

  function disconnect(): void {
    channel?.close();
    channel = undefined;
  }

  // A lock or a message would keep the page out of the back/forward cache.
  function followPage({ type }: Event): void {
    const isLeaving = type === 'pagehide' || type === 'freeze';
    if (isLeaving === (channel === undefined)) return;
    if (isLeaving) disconnect();
    else connect();
    onInterrupt();
  }

  if (locks === undefined) return warn();
  connect();
  signal.addEventListener('abort', disconnect);
  for (const type of ['pagehide', 'freeze', 'pageshow', 'resume']) {
    listenToPage(type, followPage, signal);
  }

  return {
    claim: (round) =>
      new Promise((answer) => {
        // Firefox never again caches a page that `ifAvailable` has refused. So the request is
        // withdrawn instead, if a later query is answered before it.
        const attempt = new AbortController();
        const { signal } = attempt;
        Promise.all([
          locks.request(`${key} ${round}`, { signal }, () => new Promise<void>(answer)),
          locks.query().then(() => attempt.abort()),
        ]).catch(() => {
          if (signal.aborted) return answer(undefined);
          // A sandboxed frame has the functions, and is refused.
          warn();
          answer(() => {});
        });
      }),

    tell(news) {
      try {
        channel?.postMessage({ ...news, key });
      } catch (cause) {
        reportToPage(
          new TypeError(
            `frame-timers: the value of "${name}" cannot be cloned for other tabs. Return plain data.`,
            { cause },
          ),
        );
      }
    },
  };
}
