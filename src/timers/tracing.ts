/* `trace`: the core's events as plain data, with the sleeps that they imply. */
import { isDueInGrace } from '../background/policy.js';
import { currentTiming } from './core.js';
import type { Core } from './core.js';
import type { Listener } from './events.js';
import { describeTimer, isListed } from './pending.js';
import type { PendingTimer } from './pending.js';
import { hasDeadline } from './kinds.js';
import type { Timer } from './timer.js';
import type { Timing } from './timing.js';

export interface TraceEvent {
  type: 'frame' | 'sleep' | 'wake' | 'fire' | 'background' | 'foreground';
  time: number;
  /** In the background, what keeps the page's timers going: its modes, `grace`, and `keepAwake` with a label. */
  awake: string[];
  /** With `fire`: the timer, and how many ms it is past its deadline. */
  timer: (PendingTimer & { late: number }) | undefined;
}

/** It runs inside the core, so it must not throw, or set or clear timers. */
export type Tracer = (event: TraceEvent) => void;

/** Why timers that follow the page's policy are running in the background, in words. */
export function awakeReasons(timing: Timing): string[] {
  const { page } = timing;
  if (page.presence === 'foreground') return [];
  const { settings, modeWatcher, awakeRequests } = page.context;
  const hasGrace =
    settings.grace &&
    [...timing.tables.timeout.values()].some((timer) => isDueInGrace(timer, page));
  return [
    ...(modeWatcher?.modes ?? []),
    ...(hasGrace ? ['grace'] : []),
    ...[...awakeRequests].map(({ label }) => (label ? `keepAwake: ${label}` : 'keepAwake')),
  ];
}

function isAsleep({ page, tables, queue }: Timing): boolean {
  const hasFrames = tables.animationFrame.size > 0 && page.presence === 'foreground';
  return tables.timeout.size > 0 && !hasFrames && !queue.frames.isWanted();
}

export function trace(core: Core, tracer: Tracer): { now(): number; stop(): void } {
  const { listeners } = core.context;
  const first = currentTiming(core);
  let last: TraceEvent['type'] | undefined;
  let isSettling = false;

  function tell(type: TraceEvent['type'], timing: Timing, timer?: Timer): void {
    const time = timing.clock.now();
    const late = timer && hasDeadline(timer) ? time - timer.deadline : 0;
    const described = timer && { ...describeTimer(timer), late };
    last = type;
    tracer({ type, time, awake: awakeReasons(timing), timer: described });
  }

  /** Looks at what the task under way has left to wait for. */
  async function settle(timing: Timing): Promise<void> {
    isSettling = true;
    await undefined;
    isSettling = false;
    if (last === 'sleep' || !listeners.has(listener)) return;
    if (isAsleep(timing)) tell('sleep', timing);
    // What keeps the page awake may have ended with its last timer.
    else if (last === 'fire' && timing.page.presence !== 'foreground') tell('background', timing);
  }

  const listener: Listener = (type, timing, timer) => {
    if (type === 'return' || type === 'output' || (timer && !isListed(timer))) return;
    if (type !== 'set' && type !== 'cancel') tell(type, timing, timer);
    if (!isSettling) void settle(timing);
  };

  listeners.add(listener);
  listener(first.page.presence === 'foreground' ? 'foreground' : 'background', first);
  return { now: first.clock.now, stop: () => void listeners.delete(listener) };
}
