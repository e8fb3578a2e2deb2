/* What a report needs of a runtime, made from its hooks. */
import type { Output } from '../background/output.js';
import type { Runtime } from '../runtime.js';
import type { Listener } from '../timers/events.js';
import { hooksOf } from '../timers/hooks.js';
import { isShort } from '../timers/kinds.js';
import type { PendingTimer } from '../timers/pending.js';
import type { BackgroundPolicy } from '../timers/settings.js';
import type { Timer } from '../timers/timer.js';
import { pastOf, whyNotTaken } from './past-runs.js';
import type { Past } from './past-runs.js';
import type { Place } from './types.js';

export interface TimerFacts extends PendingTimer {
  /** Milliseconds since its policy allowed it to fire. */
  dueFor: number;
  /** Milliseconds for which its policy has kept it past its deadline. */
  heldFor: number;
  awakeBecause: Place['awakeBecause'];
  past: Past;
}

export interface ReportPort {
  now(): number;
  pagePolicy(): BackgroundPolicy;
  awake(): string[];
  timers(): TimerFacts[];
  /**
   * Returns a function that stops it. The first event says where the runtime is. An `output` is a
   * request or a send, and a write to storage comes as `store`.
   */
  listen(reporter: (type: string, timer?: TimerFacts, output?: Output) => void): () => void;
}

export function openReportPort(runtime: Runtime): ReportPort {
  const hooks = hooksOf(runtime);
  /** The one that was last heard from. To ask the runtime could start another, inside an event. */
  let current = hooks.timing();
  /** Of this stay in the background. */
  let pasts = new WeakMap<Timer, Past>();

  function whyAwake(timer: Timer, described: PendingTimer, past: Past): TimerFacts['awakeBecause'] {
    const { kind, traits, timing, record } = timer;
    if (kind !== 'timeout' && kind !== 'interval') return undefined;
    const isLifted = !traits.background && timing.page.context.awakeRequests.size > 0;
    if (described.policy === 'doze') {
      if (!isLifted && isShort(timer)) return 'short delay';
      const reason = isLifted ? 'keepAwake' : hooks.whyAwake(timer, timing.page);
      // A write starts the count of runs again.
      return reason === 'too few runs' && past.hasWritten ? 'write' : reason;
    }
    if (described.pattern === undefined)
      return past.pattern && record && !traits.background ? whyNotTaken(record, past) : undefined;
    return isLifted && described.policy === 'pause' ? 'keepAwake' : undefined;
  }

  function factsOf(timer: Timer): TimerFacts {
    const { deadline, dueAt, heldDeadline, traits, timing } = timer;
    const now = timing.clock.now();
    const wasHeld = heldDeadline === deadline && traits.scope?.status !== 'paused';
    const described = hooks.describe(timer);
    const past = pastOf(timer, pasts, described.pattern);
    // It is asked at each run, and a spread takes V8 much longer.
    return Object.assign(described, {
      past,
      dueFor: now - (wasHeld && dueAt > deadline ? dueAt : deadline),
      heldFor: wasHeld ? Math.max(now - deadline, 0) : 0,
      // No pattern applies to a timer that has a policy of its own.
      pattern: traits.background ? undefined : past.pattern,
      awakeBecause: whyAwake(timer, described, past),
    });
  }

  return {
    now: () => current.clock.now(),
    pagePolicy: () => current.page.context.settings.background,
    awake: () => hooks.awakeReasons(current),
    timers: () => hooks.timers().map(factsOf),
    listen(reporter) {
      const listener: Listener = (type, timing, timer, output) => {
        current = timing;
        if (type === 'foreground') pasts = new WeakMap();
        const isHeard = timing.page.presence !== 'foreground' || type === 'foreground';
        if (!isHeard || type === 'set') return;
        reporter(output?.channel === 'storage' ? 'store' : type, timer && factsOf(timer), output);
      };
      const stops = [hooks.watchOutput('requests'), hooks.watchOutput('sockets')];
      const { presence, context } = current.page;
      context.listeners.add(listener);
      reporter(presence === 'foreground' ? 'foreground' : 'background');
      return () => {
        context.listeners.delete(listener);
        for (const stop of stops.splice(0)) stop();
      };
    },
  };
}
