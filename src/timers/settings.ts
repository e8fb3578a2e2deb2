import type { Host } from '../host/host.js';

/** From the policy that fires least to the one that fires most. */
export const POLICIES = ['freeze', 'pause', 'doze', 'native', 'auto', 'throttle', 'run'] as const;

/** What timeouts and intervals do while the page is in the background. */
export type BackgroundPolicy = 'freeze' | 'pause' | 'doze' | 'native' | 'auto' | 'throttle' | 'run';

/** The options that a runtime reads. All but the host may change at any time. */
export interface Settings {
  background: BackgroundPolicy;
  sleepThreshold: 'auto' | number;
  tolerance?: number;
  grace?: number;
  wakeEvery?: number;
  requests?: Record<string, Exclude<BackgroundPolicy, 'freeze'>>;
  backgroundModes?: 'auto' | 'none';
  globals?: 'all' | 'missing';
  workerUrl?: string | object;
  dev?: boolean;
  host?: Host;
}

const MINUTE = 60_000;

export const wakeEveryOf = ({ wakeEvery }: Partial<Settings>): number => wakeEvery ?? MINUTE;

/** Under `pause`, the default grace is 0. */
export const dozeGraceOf = ({ grace }: Partial<Settings>): number => grace ?? MINUTE;

export function firesMoreOften(one: BackgroundPolicy, other = one): BackgroundPolicy {
  return POLICIES.indexOf(other) > POLICIES.indexOf(one) ? other : one;
}
