/* What a report needs of a runtime, made from its hooks. */
import type { AwakeReason } from '../background/policy.js';
import type { Runtime } from '../runtime.js';
import type { Listener } from '../timers/events.js';
import { hooksOf } from '../timers/hooks.js';
import type { PendingTimer } from '../timers/pending.js';
import type { BackgroundPolicy } from '../timers/settings.js';
import type { Timer } from '../timers/timer.js';

export interface TimerFacts extends PendingTimer {
  /** As asked for. */
  delay: number;
  /** Milliseconds since its policy allowed it to fire. */
  dueFor: number;
  /** Milliseconds for which its policy has kept it past its deadline. */
  heldFor: number;
  awakeBecause: AwakeReason | undefined;
}

export interface ReportPort {
  now(): number;
  pagePolicy(): BackgroundPolicy;
  awake(): string[];
  timers(): TimerFacts[];
  /** Returns a function that stops it. The first event says where the runtime is. */
  listen(reporter: (type: string, timer?: TimerFacts) => void): () => void;
}

export function openReportPort(runtime: Runtime): ReportPort {
  const hooks = hooksOf(runtime);
  const { core } = hooks;

  function factsOf(timer: Timer): TimerFacts {
    const { delay, deadline, dueAt, heldDeadline, traits, timing } = timer;
    const now = timing.clock.now();
    const wasHeld = heldDeadline === deadline && traits.scope?.status !== 'paused';
    const described = hooks.describe(timer);
    return {
      ...described,
      delay,
      dueFor: now - (wasHeld && dueAt > deadline ? dueAt : deadline),
      heldFor: wasHeld ? Math.max(now - deadline, 0) : 0,
      awakeBecause: described.policy === 'doze' ? hooks.whyAwake(timer, timing.page) : undefined,
    };
  }

  return {
    now: () => core.timings[0]!.clock.now(),
    pagePolicy: () => core.context.settings.background,
    awake: () => hooks.awakeReasons(core.timings[0]!),
    timers: () => hooks.timers().map(factsOf),
    listen(reporter) {
      const { listeners } = core.context;
      const listener: Listener = (type, timing, timer, output) => {
        const isHeard = timing.page.presence !== 'foreground' || type === 'foreground';
        if (isHeard && type !== 'set' && output?.channel !== 'storage') {
          reporter(type, timer && factsOf(timer));
        }
      };
      const stops = [hooks.watchOutput('requests'), hooks.watchOutput('sockets')];
      const timing = hooks.timing();
      listeners.add(listener);
      listener(timing.page.presence === 'foreground' ? 'foreground' : 'background', timing);
      return () => {
        listeners.delete(listener);
        for (const stop of stops.splice(0)) stop();
      };
    },
  };
}
