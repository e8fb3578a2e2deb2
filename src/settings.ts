/** What timeouts and intervals do while the page is in the background. */
export type BackgroundPolicy = 'freeze' | 'pause' | 'doze' | 'native' | 'auto' | 'throttle' | 'run';

/** The options that a runtime reads. They may change at any time. */
export interface Settings {
  background: BackgroundPolicy;
  sleepThreshold: 'auto' | number;
  tolerance?: number;
  grace?: number;
  wakeEvery?: number;
  workerUrl?: unknown;
  dev?: boolean;
}

const MINUTE = 60_000;

export const wakeEveryOf = ({ wakeEvery }: Partial<Settings>): number => wakeEvery ?? MINUTE;

/** Under `pause`, the default grace is 0. */
export const dozeGraceOf = ({ grace }: Partial<Settings>): number => grace ?? MINUTE;
