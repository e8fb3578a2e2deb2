import { createDictionary, Object, report } from '../builtins.js';
import { round } from '../math.js';
import { deadlineOf } from './deadline-queue.js';
import type { LaneKey } from './lane.js';
import type { LoopState } from './state.js';
import type { Timer } from './timer.js';

const NOTABLE_HOLD = 1000;

/** A timer with a policy of its own was held on purpose. */
const followsPage = ({ ownPolicy, kind }: Pick<LaneKey, 'ownPolicy' | 'kind'>): boolean =>
  ownPolicy === undefined && kind !== 'idleTimeout';

function findHeld({ lanes, directTimers }: LoopState, now: number): [Timer, heldFor: number][] {
  const held: [Timer, number][] = [];
  for (const lane of lanes.filter((lane) => lane.flow === 'held' && followsPage(lane))) {
    for (const timer of lane.heap) held.push([timer, now - deadlineOf(timer)]);
  }
  for (const direct of Object.values(directTimers)) {
    if (direct?.overdueSince === undefined || !followsPage(direct)) continue;
    held.push([direct.timer, direct.clock.now() - direct.overdueSince]);
  }
  return held.filter(([, heldFor]) => heldFor > NOTABLE_HOLD);
}

/** For `dev`, as the page returns: a held job recovers at once, so its developer would never see it. */
export function reportHeld(state: LoopState, now: number): void {
  const groups = createDictionary<{ count: number; longest: number }, string>();
  for (const [{ kind, origin = '' }, heldFor] of findHeld(state, now).sort((a, b) => b[1] - a[1])) {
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
