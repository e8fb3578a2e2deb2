import { followsPolicy } from './lane.js';
import type { Lane, LaneKey } from './lane.js';
import type { BackgroundPolicy } from './settings.js';
import { isInForeground } from './state.js';
import type { LoopState } from './state.js';

/** The policy that is in force, which for the page's may be more wakeful than the one that is set. */
export function policyOf({ settings, wakefulness }: LoopState, lane: LaneKey): BackgroundPolicy {
  if (lane.ownPolicy !== undefined) return lane.ownPolicy;
  const { background } = settings;
  const { tasks, modes } = wakefulness;
  if (background === 'run' || tasks.some((task) => task.background === 'run')) return 'run';
  const isPauseLifted = background === 'pause' && (lane.isGraced || modes.length > 0);
  return isPauseLifted || tasks.length > 0 ? 'throttle' : background;
}

/** Why timers that follow the page's policy are running in the background, in words. */
export function awakeReasons(state: LoopState): string[] {
  if (isInForeground(state)) return [];
  const { modes, tasks } = state.wakefulness;
  const hasGrace = state.lanes.some(({ isGraced, heap }) => isGraced && heap.length > 0);
  return [
    ...(state.settings.background === 'pause' ? [...modes, ...(hasGrace ? ['grace'] : [])] : []),
    ...tasks.map(({ label }) => (label === undefined ? 'keepAwake' : `keepAwake: ${label}`)),
  ];
}

/** What a lane's timers do where the page now is. */
export function flowOf(state: LoopState, lane: LaneKey): Lane['flow'] {
  if (isInForeground(state)) return 'open';
  const policy = followsPolicy(lane.kind) ? policyOf(state, lane) : 'throttle';
  if (policy === 'freeze') return 'stopped';
  if (state.presence === 'cached') return lane.isWall ? 'held' : 'stopped';
  return policy === 'pause' ? 'held' : 'open';
}
