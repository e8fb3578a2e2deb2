/* A poll's state, and the one function that changes it. */

/** What the end of a run settles. Among tabs it is also the message. */
export interface Plan {
  /** Rises with each run. It orders results, and names the lock among tabs. */
  readonly round: number;
  /** In a row. */
  readonly failures: number;
  /** Milliseconds until the next run. With `Infinity`, only `refresh()` starts one. */
  readonly delay: number;
  /** Whether the delay is an error's `retryAfter`, which coming online does not cut short. */
  readonly isRetryAfter?: boolean;
}

export interface State extends Plan {
  /** A poll that is `claiming` is due, and has yet to learn that no other tab has this run. */
  readonly phase: 'waiting' | 'claiming' | 'running' | 'stopped';
  /** Whether only a run of its own will do, because another tab's may be from before a write. */
  readonly isRestart?: boolean;
}

export type PollEvent =
  | { readonly type: 'due' | 'online' | 'granted' | 'gaveUpOnTab' | 'stop' }
  | { readonly type: 'ended'; readonly plan: Plan }
  | { readonly type: 'restart'; readonly round: number }
  | { readonly type: 'interrupted'; readonly delay: number };

/** By the time, so that tabs which have not heard each other still agree on what is newer. */
export const nextRound = ({ round }: Plan): number => Math.max(round + 1, Date.now());

/** An event that does not apply returns the same record. Work that a record started ends with it. */
export function transition(state: State, event: PollEvent): State {
  const { phase, round } = state;
  if (phase === 'stopped') return state;
  switch (event.type) {
    case 'due':
      return phase === 'waiting' ? { ...state, phase: 'claiming' } : state;
    case 'restart':
      // Each round has a lock of its own, so this one need not wait for a run under way.
      return { ...state, phase: 'claiming', round: event.round, isRestart: true };
    case 'online':
      return state.failures > 0 && !state.isRetryAfter ? transition(state, { type: 'due' }) : state;
    case 'granted':
      return { ...state, phase: 'running' };
    case 'gaveUpOnTab':
      return { ...state, round: round + 1 };
    case 'ended':
      return event.plan.round > round ? { ...event.plan, phase: 'waiting' } : state;
    case 'interrupted':
      return { ...state, phase: 'waiting', delay: event.delay, isRestart: false };
    case 'stop':
      return { ...state, phase: 'stopped' };
  }
}
