import { followsPolicy } from './lane.js';
import type { Lane, LaneKey } from './lane.js';
import type { BackgroundPolicy } from './settings.js';
import { isInForeground } from './state.js';
import type { LoopState } from './state.js';

export function policyOf(state: LoopState, lane: LaneKey): BackgroundPolicy {
  return lane.ownPolicy ?? state.settings.background;
}

/** What a lane's timers do where the page now is. */
export function flowOf(state: LoopState, lane: LaneKey): Lane['flow'] {
  if (isInForeground(state)) return 'open';
  const policy = followsPolicy(lane) ? policyOf(state, lane) : 'throttle';
  if (policy === 'freeze') return 'stopped';
  if (state.presence === 'cached') return lane.isWall ? 'held' : 'stopped';
  return policy === 'pause' ? 'held' : 'open';
}
