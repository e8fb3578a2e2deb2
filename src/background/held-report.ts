/* For `dev`: a held job recovers as the page returns, so its developer would never see it. */
import { createDictionary, Object, report } from '../builtins.js';
import { clockOf } from '../loop/outer-timers.js';
import type { LoopState } from '../loop/state.js';
import type { Timer } from '../loop/timer.js';
import { max, round } from '../math.js';
import type { Settings } from '../settings.js';

const NOTABLE_HOLD = 1000;

type Sources = Record<string, { count: number; longest: number } | undefined>;

export interface HeldReport {
  /** To be called as the page returns, before its timers get new rulings. */
  noteHeld(timers: Timer[]): void;
  /** For a timer that the page was keeping waiting. */
  noteCancelled(timer: Timer): void;
  /** Prints what has been noted, if anything, and forgets it. */
  print(): void;
}

/** Whether the page's policy keeps it waiting, and not a policy of its own or a paused scope. */
export const isKeptByPage = ({ traits, role, dueAt, deadline, stoppedAt }: Timer): boolean =>
  dueAt > deadline &&
  stoppedAt === undefined &&
  traits.background === undefined &&
  role !== 'idleTimeout';

function adviceFor({ background, grace }: Settings): string {
  const keepGoing = 'call keepAwake(), or give the timer a background policy of its own.';
  if (background === 'doze') return `They were taken for routine. If one is not, ${keepGoing}`;
  const letFinish =
    grace! > 0 ? '' : 'To let work finish, set the grace option (data-grace="30s"). ';
  return `To hold only routine, use data-background="doze". ${letFinish}To keep work going, ${keepGoing}`;
}

function listSources(title: string, sources: Sources): string {
  const lines = Object.entries(sources)
    .sort(([, a], [, b]) => b!.longest - a!.longest)
    .map(
      ([name, source]) =>
        `  ${source!.count} for up to ${round(source!.longest / 1000)} s: ${name}\n`,
    );
  return lines.length === 0 ? '' : `${title}\n${lines.join('')}`;
}

export function createHeldReport(state: LoopState, settings: Settings): HeldReport {
  let held: Sources = createDictionary();
  let cancelled: Sources = createDictionary();

  function add(sources: Sources, timer: Timer, least: number): void {
    const overdueFor = clockOf(state, timer).now() - timer.deadline;
    if (settings.dev !== true || overdueFor <= least) return;
    const place = timer.origin?.trim().split('\n')[0] || 'set before dev was on';
    const source = (sources[`${timer.kind}, ${place}`] ??= { count: 0, longest: 0 });
    source.count++;
    source.longest = max(source.longest, overdueFor);
  }

  return {
    noteHeld(timers) {
      for (const timer of timers) if (isKeptByPage(timer)) add(held, timer, NOTABLE_HOLD);
    },

    noteCancelled: (timer) => add(cancelled, timer, 0),

    print() {
      const lists =
        listSources(
          'These timers were cancelled while overdue, and natively would have fired:',
          cancelled,
        ) + listSources('These timers were held while the page was hidden:', held);
      held = createDictionary();
      cancelled = createDictionary();
      if (lists !== '') report('warn', `frame-timers: ${lists}${adviceFor(settings)}`);
    },
  };
}
