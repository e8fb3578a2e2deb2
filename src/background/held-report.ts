import { createDictionary, Object, report } from '../builtins.js';
import { round } from '../math.js';
import { clockOf } from '../loop/outer-timers.js';
import type { LoopState } from '../loop/state.js';
import type { Timer } from '../loop/timer.js';

const NOTABLE_HOLD = 1000;

/** A timer with a policy of its own, or in a paused scope, was held on purpose. */
const wasHeldByPage = ({ traits, role, dueAt, stoppedAt }: Timer): boolean =>
  dueAt === Infinity &&
  stoppedAt === undefined &&
  traits.background === undefined &&
  role !== 'idleTimeout';

function findHeld(state: LoopState, timers: Timer[]): [Timer, heldFor: number][] {
  return timers
    .filter(wasHeldByPage)
    .map((timer): [Timer, number] => [timer, clockOf(state, timer).now() - timer.deadline])
    .filter(([, heldFor]) => heldFor > NOTABLE_HOLD);
}

/** For `dev`, as the page returns: a held job recovers at once, so its developer would never see it. */
export function reportHeld(state: LoopState, timers: Timer[]): void {
  const groups = createDictionary<{ count: number; longest: number }, string>();
  for (const [{ kind, origin = '' }, heldFor] of findHeld(state, timers).sort(
    (a, b) => b[1] - a[1],
  )) {
    const place = origin.trim().split('\n')[0] || 'set before dev was on';
    (groups[`${kind}, ${place}`] ??= { count: 0, longest: heldFor }).count++;
  }
  const lines = Object.entries(groups).map(
    ([name, group]) => `  ${group!.count} for up to ${round(group!.longest / 1000)} s: ${name}\n`,
  );
  if (lines.length === 0) return;
  report(
    'warn',
    `frame-timers: these timers were held while the page was hidden.\n${lines.join('')}` +
      'To let such work finish, set the grace option (data-grace="30s"). To keep it going, call ' +
      'keepAwake(), or give the timer a background policy of its own.',
  );
}
