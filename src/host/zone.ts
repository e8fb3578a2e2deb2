/*
 * zone.js gives a callback its zone by wrapping the timer functions. If it loaded before us, it sees
 * only our native timers, and a timer in the queue has none of its own. Angular would not redraw after it.
 */
import { realm } from './builtins.js';

export interface Zone {
  runGuarded(callback: unknown, self: unknown, args: readonly unknown[]): unknown;
}

const { Zone } = realm as { Zone?: { current?: Zone } };

/** Unset unless zone.js loaded first. The page may have a `Zone` of its own. */
export const currentZone = (): Zone | undefined => Zone?.current?.runGuarded && Zone.current;
