import type { BackgroundPolicy } from './settings.js';
import type { Timer } from './timer.js';

/**
 * What the timers of a lane are, which says how they wait.
 *
 * - `immediate`: an immediate, or a prioritized task that is not in the background.
 * - `lastTask`: a background task. It runs when no timer is due, or else at its deadline.
 * - `taskDelay`: the delay of a prioritized task, at whose end it joins the others.
 * - `short`: a timeout of 4 ms or less.
 * - `chained`: a short timeout that is nested past five levels.
 * - `timed`: any other timeout, or an interval.
 * - `everyFrame`: an interval that frames pace, after its first tick.
 * - `idle`: an idle callback. It waits for an idle period, not for a deadline.
 * - `idleTimeout`: the `timeout` of an idle callback.
 */
export type LaneKind =
  | 'immediate'
  | 'lastTask'
  | 'taskDelay'
  | 'short'
  | 'chained'
  | 'timed'
  | 'everyFrame'
  | 'idle'
  | 'idleTimeout';

/** Timers that wait alike and share a clock, so that they can be held or stopped as one. */
export interface Lane {
  readonly kind: LaneKind;
  /** Unset for timers that follow the page's policy. */
  readonly ownPolicy: BackgroundPolicy | undefined;
  readonly isWall: boolean;
  /** Whether its timers are due within their grace. */
  readonly isGraced: boolean;
  heap: Timer[];
  /** A timer's deadline plus this is its deadline on the host's clock. */
  offset: number;
  /** A `held` lane runs no timers; in a `stopped` one they do not count down either. */
  flow: 'open' | 'held' | 'stopped';
  /** When `offset` was last brought up to date, on the host's two clocks. */
  settledAt: number;
  settledAtWall: number;
}

export const isIdle = ({ kind }: Lane): boolean => kind === 'idle';

export const isLastTask = ({ kind }: Lane): boolean => kind === 'lastTask';

export const hasDeadlines = ({ kind }: Lane): boolean => kind !== 'idle';

export const isShort = ({ kind }: Lane): boolean => kind === 'short' || kind === 'chained';

export const isTimed = ({ kind }: Lane): boolean => kind === 'timed';

export const isEveryFrame = ({ kind }: Lane): boolean => kind === 'everyFrame';

export const mayRunInFrame = (lane: Lane): boolean => isTimed(lane) || isEveryFrame(lane);

export const runsOnlyInTask = (lane: Lane): boolean => hasDeadlines(lane) && !mayRunInFrame(lane);

/** What a policy looks at. */
export type LaneKey = Pick<Lane, 'kind' | 'ownPolicy' | 'isWall' | 'isGraced'>;

export const followsPolicy = (kind: LaneKind): boolean => kind !== 'immediate' && kind !== 'short';
