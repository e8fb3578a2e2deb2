/* Wraps the global timer functions that are not the runtime's, to list the timers that they hold. */
import { UNWATCHED } from '../host/find-host.js';
import type { TimerKind } from '../host/timer-names.js';
import type { Runtime } from '../runtime.js';
import type { PendingTimer } from '../timers/pending.js';
import { FUNCTION_NAMES } from '../host/timer-names.js';

type Call = (...args: unknown[]) => unknown;

/** Node's `fetch` and a simulated DOM set timers for their own work, which a browser would not show. */
const PLATFORM_FRAME = /\bnode:internal\/|node_modules[\\/](jsdom|happy-dom)[\\/]/;

interface Entry {
  readonly kind: TimerKind;
  readonly handle: unknown;
  readonly name: string;
  readonly delay: number;
  readonly setAt: number;
  readonly origin: string;
  hasEnded: boolean;
  isInLastCall: boolean;
}

export interface WatchedGlobals {
  pending(): PendingTimer[];
  /** Cancels what is pending, and puts the functions back. */
  restore(): void;
}

const globals = globalThis as unknown as Record<string, Call | undefined>;
const familyOf = (kind: TimerKind): TimerKind => (kind === 'interval' ? 'timeout' : kind);

/** Node's handle also ends by `close()`, and starts again by `refresh()`. Only this field tells. */
function isPending({ handle, hasEnded, isInLastCall }: Entry): boolean {
  // Node sets the field only after the callback.
  if (isInLastCall) return false;
  return !((handle as { _destroyed?: boolean } | undefined)?._destroyed ?? hasEnded);
}

function describe({ kind, handle, name, delay, setAt, origin }: Entry): PendingTimer {
  const age = Date.now() - setAt;
  const period = kind === 'interval' ? delay : undefined;
  const timeLeft = period ? period - (age % period) : Math.max(delay - age, 0);
  const facts = { kind, timeLeft, period, age, name, origin };
  return { handle: Number(handle) || 0, policy: 'native', label: undefined, held: false, ...facts };
}

/** `onCancel` hears of each call of a cancel function. */
export function watchGlobals(
  runtime: Runtime,
  onCancel: (kind: TimerKind, handle: unknown) => void,
): WatchedGlobals {
  const entries = new Set<Entry>();
  /** Each kind of timer may count its handles apart. */
  const byHandle = new Map<unknown, Entry[]>();
  const replaced = new Map<string, { original: Call; watcher: Call }>();
  let isWatching = true;
  /** A simulated DOM builds one of these functions on another. */
  let isInCall = false;

  function wrap(
    name: keyof Runtime,
    onCall: (call: Call, args: unknown[], site: Error) => unknown,
  ): void {
    const original = globals[name];
    if (typeof original !== 'function' || original === runtime[name]) return;
    const watcher = new Proxy(original, {
      get: (target, key) => (key === UNWATCHED ? target : Reflect.get(target, key)),
      apply(target, self, args) {
        const call: Call = (...given) => Reflect.apply(target, self, given);
        if (!isWatching || isInCall) return call(...args);
        isInCall = true;
        try {
          return onCall(call, args, new Error());
        } finally {
          isInCall = false;
        }
      },
    });
    replaced.set(name, { original, watcher });
    globals[name] = watcher;
  }

  function set(kind: TimerKind, call: Call, args: unknown[], site: Error): unknown {
    const [callback, ...rest] = args;
    const origin = site.stack?.replace(/^(Error:?\s*\n)?.*\n?/, '') ?? '';
    const isPlatforms = PLATFORM_FRAME.test(origin.split('\n', 1)[0]!);
    if (typeof callback !== 'function' || isPlatforms) return call(...args);

    function fire(this: unknown, ...given: unknown[]): unknown {
      entry.hasEnded = entry.isInLastCall = kind !== 'interval';
      try {
        return Reflect.apply(callback as Call, this, given);
      } finally {
        entry.isInLastCall = false;
      }
    }
    const delay = familyOf(kind) === 'timeout' ? Number(rest[0]) || 0 : 0;
    const facts = { kind, name: callback.name, delay, setAt: Date.now(), origin };
    const entry: Entry = {
      ...facts,
      handle: call(fire, ...rest),
      hasEnded: false,
      isInLastCall: false,
    };
    entries.add(entry);
    byHandle.set(entry.handle, [...(byHandle.get(entry.handle) ?? []), entry]);
    return entry.handle;
  }

  function cancel(kind: TimerKind, call: Call, args: unknown[]): unknown {
    const [handle] = args;
    for (const entry of byHandle.get(handle) ?? byHandle.get(Number(handle)) ?? []) {
      if (familyOf(entry.kind) === familyOf(kind)) entries.delete(entry);
    }
    onCancel(kind, handle);
    return call(...args);
  }

  for (const kind of Object.keys(FUNCTION_NAMES) as TimerKind[]) {
    const [setter, canceller] = FUNCTION_NAMES[kind];
    wrap(setter, (call, args, site) => set(kind, call, args, site));
    wrap(canceller, (call, args) => cancel(kind, call, args));
  }

  return {
    pending: () => [...entries].filter(isPending).map(describe),
    restore() {
      isWatching = false;
      for (const { kind, handle } of [...entries].filter(isPending)) {
        const [, name] = FUNCTION_NAMES[kind];
        const cancelTimer = replaced.get(name)?.original ?? globals[name];
        cancelTimer?.(handle);
      }
      entries.clear();
      byHandle.clear();
      // A fake clock or a wrapper that has come since stays. Ours passes each call on.
      for (const [name, { original, watcher }] of replaced) {
        if (globals[name] === watcher) globals[name] = original;
      }
    },
  };
}
