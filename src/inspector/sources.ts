import type { TimerKind } from '../host/timer-names.js';
import type { Runtime } from '../runtime.js';
import type { PendingTimer } from '../timers/pending.js';
import { readCallSites } from '../report/call-site.js';
import type { CallSite } from '../report/call-site.js';
import { titleOfSource, titleOfTimer } from './titles.js';

/** Timers of one scope and kind, that one chain of calls made or, where that is unknown, share a label. */
export interface Source {
  key: string;
  /** The label of the scope or package. */
  scope: string | undefined;
  kind: TimerKind;
  /** From the call that set the timers, outwards. */
  stack: CallSite[];
  /** The frame that tells it from the other sources of its first frame, if there are any. */
  caller: CallSite | undefined;
  labels: Set<string>;
  /** These two are set if all of the timers have them. */
  name: string | undefined;
  period: number | undefined;
  policy: PendingTimer['policy'] | 'mixed';
  /** Of the next one that is due. */
  timeLeft: number;
  /** Of the oldest. */
  age: number;
  /** Oldest first. */
  timers: PendingTimer[];
}

const HANDLE = /^#\d+$/;

const CANCEL = {
  timeout: 'clearTimeout',
  interval: 'clearInterval',
  immediate: 'clearImmediate',
  animationFrame: 'cancelAnimationFrame',
  idleCallback: 'cancelIdleCallback',
} as const;

/** `#12` asks for a handle. Any other text is looked for in what the table shows, and the whole stack. */
function matches(timer: PendingTimer, stack: CallSite[], query: string): boolean {
  if (HANDLE.test(query)) return timer.handle === Number(query.slice(1));
  if (query.startsWith('#') && titleOfTimer(timer).toLowerCase().startsWith(query)) return true;
  const { label, scope, name, kind, policy, pattern, origin } = timer;
  const texts = [
    label,
    scope,
    name,
    kind,
    policy,
    pattern,
    origin,
    ...stack.map(({ text }) => text),
  ];
  return texts.some((text) => text?.toLowerCase().includes(query));
}

function addTo(source: Source, timer: PendingTimer): void {
  source.timers.push(timer);
  source.timeLeft = Math.min(source.timeLeft, timer.timeLeft);
  if (timer.label !== undefined) source.labels.add(timer.label);
  if (source.name !== timer.name) source.name = undefined;
  if (source.period !== timer.period) source.period = undefined;
  if (source.policy !== timer.policy) source.policy = 'mixed';
}

/** Gives each source the first frame at which no other source's stack is still the same. */
function findCallers(sources: Source[]): void {
  const sharing = new Map<string, number>();
  const startsOf = ({ scope, kind, stack }: Source): string[] => {
    let start = `${scope} ${kind}`;
    return stack.map(({ location }) => (start += ` ${location}`));
  };
  for (const start of sources.flatMap(startsOf)) sharing.set(start, (sharing.get(start) ?? 0) + 1);
  for (const source of sources) {
    const depth = startsOf(source).findIndex((start) => sharing.get(start) === 1);
    if (depth > 0) source.caller = source.stack[depth];
  }
}

/** The largest scope comes first, and in it the largest source, which is where a leak ends up. */
function sortSources(sources: Source[]): Source[] {
  const sizes = new Map<string | undefined, number>();
  for (const { scope, timers } of sources)
    sizes.set(scope, (sizes.get(scope) ?? 0) + timers.length);
  // Ties go by name. By age, a timeout that renews itself would keep changing places.
  return sources.sort(
    (a, b) =>
      sizes.get(b.scope)! - sizes.get(a.scope)! ||
      (a.scope === b.scope ? b.timers.length - a.timers.length : 0) ||
      (a.key < b.key ? -1 : 1),
  );
}

function collect(timers: readonly PendingTimer[], query: string): Source[] {
  const stacks = new Map<string, { stack: CallSite[]; place: string }>();
  const sources = new Map<string, Source>();

  for (const timer of timers) {
    const { kind, scope, label, origin = '', name, period, policy, timeLeft, age } = timer;
    if (!stacks.has(origin)) {
      const stack = readCallSites(origin);
      stacks.set(origin, { stack, place: stack.map(({ location }) => location).join(' ') });
    }
    const { stack, place } = stacks.get(origin)!;
    if (query && !matches(timer, stack, query)) continue;

    const key = `${JSON.stringify(scope)} ${kind} ${place || (label ?? name)}`;
    if (!sources.has(key)) {
      const shared = { scope, kind, name, period, policy, timeLeft, age };
      sources.set(key, { key, stack, caller: undefined, ...shared, labels: new Set(), timers: [] });
    }
    addTo(sources.get(key)!, timer);
  }
  return [...sources.values()];
}

export function listSources(timers: readonly PendingTimer[], filter = ''): Source[] {
  const query = filter.trim().toLowerCase();
  const all = collect(timers, '');
  // A row keeps its title when a filter takes away the rows that it is told from.
  findCallers(all);
  if (query === '') return sortSources(all);
  const matching = new Map(collect(timers, query).map((source) => [source.key, source]));
  return sortSources(
    all.flatMap((source) => {
      const part = matching.get(source.key);
      if (part) return { ...part, caller: source.caller };
      return !HANDLE.test(query) && titleOfSource(source).toLowerCase().includes(query)
        ? source
        : [];
    }),
  );
}

/** `timers` must be fresh: the handle of one that has ended would go on to the native function. */
export function cancelTimers(runtime: Runtime, timers: readonly PendingTimer[]): void {
  for (const { kind, handle } of timers) runtime[CANCEL[kind]](handle);
}
