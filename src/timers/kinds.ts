import type { Timer } from './timer.js';

/** HTML clamps a delay to `SHORT_DELAY` once timers are nested deeper than `MAX_NESTING`. */
export const SHORT_DELAY = 4;
export const MAX_NESTING = 5;

export const hasDeadline = ({ kind }: Pick<Timer, 'kind'>): boolean =>
  kind === 'timeout' || kind === 'interval';

/** A timeout that means "soon", and not a time. */
export const isShort = ({ kind, delay }: Timer): boolean =>
  kind === 'timeout' && delay <= SHORT_DELAY;

export const isPoll = ({ traits }: Timer): boolean =>
  traits.use === 'poll' || traits.use === 'sharedPoll';
