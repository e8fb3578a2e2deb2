/** What timeouts and intervals do while the page is in the background. */
export type BackgroundPolicy = 'freeze' | 'pause' | 'doze' | 'native' | 'throttle' | 'run';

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
